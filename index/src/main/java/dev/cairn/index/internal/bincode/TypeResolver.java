package dev.cairn.index.internal.bincode;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedArrayType;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.AnnotatedWildcardType;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** Resolves type variables, so that the fields of a {@code Pair<String, Long>} have known types. */
final class TypeResolver {
    private final BiFunction<DeclaredType, Annotation, DeclaredType> annotate;

    TypeResolver(BiFunction<DeclaredType, Annotation, DeclaredType> annotate) {
        this.annotate = annotate;
    }

    /** Resolves a type that is written inside the declaration of its owner. */
    DeclaredType resolve(AnnotatedType written, DeclaredType owner) {
        Map<Type, DeclaredType> bindings = new HashMap<>();
        Type[] variables = owner.raw().getTypeParameters();
        for (int i = 0; i < variables.length; i++) {
            if (!owner.argument(i).equals(DeclaredType.UNKNOWN)) {
                bindings.put(variables[i], owner.argument(i));
            }
        }
        return resolve(written, bindings);
    }

    /** Gives a variant the type arguments that its sealed interface implies. */
    DeclaredType ofVariant(Class<?> variant, DeclaredType sealed) {
        Map<Type, DeclaredType> bindings = new HashMap<>();
        for (Type implemented : variant.getGenericInterfaces()) {
            bind(implemented, sealed, bindings);
        }
        return DeclaredType.of(
                variant,
                Stream.of(variant.getTypeParameters())
                        .map(variable -> bindings.getOrDefault(variable, DeclaredType.UNKNOWN))
                        .toList());
    }

    private static void bind(Type pattern, DeclaredType actual, Map<Type, DeclaredType> bindings) {
        if (pattern instanceof TypeVariable) {
            bindings.put(pattern, actual);
        } else if (pattern instanceof ParameterizedType generic
                && generic.getRawType().equals(actual.raw())) {
            Type[] arguments = generic.getActualTypeArguments();
            for (int i = 0; i < arguments.length; i++) {
                bind(arguments[i], actual.argument(i), bindings);
            }
        }
    }

    private DeclaredType resolve(AnnotatedType written, Map<Type, DeclaredType> bindings) {
        DeclaredType type = switch (written) {
            case AnnotatedArrayType array -> arrayOf(array, bindings);
            case AnnotatedWildcardType wildcard -> resolve(wildcard.getAnnotatedUpperBounds()[0], bindings);
            case AnnotatedParameterizedType generic -> {
                Class<?> raw = (Class<?>) ((ParameterizedType) generic.getType()).getRawType();
                yield DeclaredType.of(
                        raw,
                        Stream.of(generic.getAnnotatedActualTypeArguments())
                                .map(argument -> resolve(argument, bindings))
                                .toList());
            }
            default ->
                written.getType() instanceof TypeVariable<?> variable
                        ? valueOf(variable, bindings)
                        : DeclaredType.of((Class<?>) written.getType());
        };
        for (Annotation annotation : written.getAnnotations()) {
            type = annotate.apply(type, annotation);
        }
        return type;
    }

    private DeclaredType valueOf(TypeVariable<?> variable, Map<Type, DeclaredType> bindings) {
        DeclaredType bound = bindings.get(variable);
        if (bound != null) {
            return bound;
        }
        // A bound may name its own variable, as in T extends Comparable<T>.
        Map<Type, DeclaredType> withVariable = new HashMap<>(bindings);
        withVariable.put(variable, DeclaredType.UNKNOWN);
        return resolve(variable.getAnnotatedBounds()[0], withVariable);
    }

    private DeclaredType arrayOf(AnnotatedArrayType written, Map<Type, DeclaredType> bindings) {
        DeclaredType element = resolve(written.getAnnotatedGenericComponentType(), bindings);
        return DeclaredType.of(element.raw().arrayType(), List.of(element));
    }
}
