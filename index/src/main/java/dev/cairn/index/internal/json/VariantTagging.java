package dev.cairn.index.internal.json;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.PropertyName;
import com.fasterxml.jackson.databind.SerializationConfig;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.cfg.MapperConfig;
import com.fasterxml.jackson.databind.introspect.AnnotatedClass;
import com.fasterxml.jackson.databind.introspect.BeanPropertyDefinition;
import com.fasterxml.jackson.databind.introspect.VirtualAnnotatedMember;
import com.fasterxml.jackson.databind.ser.BeanPropertyWriter;
import com.fasterxml.jackson.databind.ser.BeanSerializerModifier;
import com.fasterxml.jackson.databind.ser.VirtualBeanPropertyWriter;
import com.fasterxml.jackson.databind.util.SimpleBeanPropertyDefinition;
import java.util.ArrayList;
import java.util.List;

/** Writes a tag first in each variant that needs one. */
@SuppressWarnings("serial") // Jackson's classes are serializable, but our mapper is never serialized.
final class VariantTagging extends BeanSerializerModifier {
    private final Variants variants;

    VariantTagging(Variants variants) {
        this.variants = variants;
    }

    @Override
    public List<BeanPropertyWriter> orderProperties(
            SerializationConfig config, BeanDescription description, List<BeanPropertyWriter> properties) {
        String tag = variants.tagOf(description);
        if (tag == null || properties.stream().anyMatch(own -> own.getName().equals(Variants.TAG_KEY))) {
            return properties;
        }
        JavaType string = config.constructType(String.class);
        AnnotatedClass owner = description.getClassInfo();
        BeanPropertyDefinition definition = SimpleBeanPropertyDefinition.construct(
                config,
                new VirtualAnnotatedMember(owner, owner.getRawType(), Variants.TAG_KEY, string),
                PropertyName.construct(Variants.TAG_KEY));
        List<BeanPropertyWriter> tagged = new ArrayList<>(properties);
        tagged.addFirst(new TagWriter(definition, owner, string, tag));
        return tagged;
    }

    private static final class TagWriter extends VirtualBeanPropertyWriter {
        private final String tag;

        TagWriter(BeanPropertyDefinition definition, AnnotatedClass owner, JavaType type, String tag) {
            super(definition, owner.getAnnotations(), type);
            this.tag = tag;
        }

        @Override
        protected Object value(Object variant, JsonGenerator generator, SerializerProvider provider) {
            return tag;
        }

        @Override
        public VirtualBeanPropertyWriter withConfig(
                MapperConfig<?> config, AnnotatedClass owner, BeanPropertyDefinition definition, JavaType type) {
            return new TagWriter(definition, owner, type, tag);
        }
    }
}
