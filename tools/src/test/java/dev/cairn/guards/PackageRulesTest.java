package dev.cairn.guards;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** States which package may use which. */
class PackageRulesTest {
    private static final String ROOT = "dev.cairn.";

    /** Each package under dev.cairn, and the others that it may use. A name that ends in two dots covers all below it. */
    private static final String RULES = """
            core                     : core.internal.tree
            core.internal.bytes      :
            core.internal.function   :
            core.internal.tree       : core.internal.bytes
            core.internal.io         : core.internal.function core.internal.tree
            core.internal.text       : core.internal.tree
            core.internal.memory     : core.internal.tree

            dbfile                   : core.internal.. dbfile.internal..
            dbfile.internal.lists    : core.internal.text
            dbfile.internal.match    :
            dbfile.internal.sort     : core.internal.. dbfile
            dbfile.internal.format   : core.internal.. dbfile
            dbfile.internal.index    : core.internal.. dbfile dbfile.internal.companion dbfile.internal.format dbfile.internal.search dbfile.internal.sort
            dbfile.internal.search   : core.internal.. dbfile dbfile.internal.companion dbfile.internal.format dbfile.internal.match
            dbfile.internal.companion: core.internal.. dbfile dbfile.internal.format
            dbfile.internal.access   : core.internal.. dbfile dbfile.internal.companion dbfile.internal.format dbfile.internal.index
            dbfile.internal.spelling : dbfile dbfile.internal..
            dbfile.internal.usage    : dbfile dbfile.internal.companion dbfile.internal.format dbfile.internal.index dbfile.internal.sort
            dbfile.export            : core.internal.. dbfile dbfile.internal..
            dbfile.query             : core.internal.. dbfile dbfile.internal..
            dbfile.scan              : core.internal.. dbfile dbfile.internal.. dbfile.query

            index                    :
            index.internal.bincode   :
            index.internal.events    : core.internal..
            index.internal.json      :
            index.internal.table     : core.internal..
            index.internal.log       : core.internal.. index index.internal.events index.internal.table
            index.files              : core.internal.. index index.internal..
            index.objects            : core.internal.. index index.internal.events index.internal.log index.internal.table

            tools.cli                : core.internal.function core.internal.text dbfile dbfile.export dbfile.scan
            tools.idpath             : tools.cli core core.internal.text dbfile
            tools.files              : tools.cli dbfile index index.files
            tools.objects            : tools.cli dbfile index index.objects
            tools.report             : core.internal.function dbfile dbfile.export dbfile.query
            tools.parquet            : dbfile
            tools.parquet.writer     : dbfile tools.parquet
            tools.snapshot           : tools.cli tools.parquet tools.report core.internal.function core.internal.text dbfile dbfile.export dbfile.query dbfile.scan
            tools.commands           : tools.cli tools.files tools.idpath tools.objects tools.snapshot
            tools.build              : tools.cli tools.commands
            tools                    : tools.build tools.cli tools.commands
            """;

    private static final Map<String, List<String>> ALLOWED = parseRules();
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.cairn");

    private static Map<String, List<String>> parseRules() {
        Map<String, List<String>> allowed = new LinkedHashMap<>();
        RULES.lines().filter(line -> !line.isBlank()).forEach(line -> {
            List<String> names =
                    Stream.of(line.split("[ :]+")).map(name -> ROOT + name).toList();
            allowed.put(names.getFirst(), names);
        });
        return allowed;
    }

    static Set<String> packages() {
        return ALLOWED.keySet();
    }

    @Test
    void everyPackageHasARule() {
        assertThat(PRODUCT.stream().map(JavaClass::getPackageName).distinct())
                .containsExactlyInAnyOrderElementsOf(packages());
    }

    @ParameterizedTest
    @MethodSource("packages")
    void aPackageUsesOnlyWhatItsRuleAllows(String name) {
        classes()
                .that()
                .resideInAPackage(name)
                .should()
                .onlyDependOnClassesThat(JavaClass.Predicates.resideOutsideOfPackage(ROOT + ".")
                        .or(JavaClass.Predicates.resideInAnyPackage(
                                ALLOWED.get(name).toArray(String[]::new))))
                .check(PRODUCT);
    }

    /** They share the value types of the dbfile package with its callers, but must not reach up to what is built on them. */
    @Test
    void theFormatAndTheIndexesDoNotKnowASnapshot() {
        noClasses()
                .that()
                .resideInAnyPackage(
                        ROOT + "dbfile.internal.companion",
                        ROOT + "dbfile.internal.format",
                        ROOT + "dbfile.internal.index",
                        ROOT + "dbfile.internal.search",
                        ROOT + "dbfile.internal.sort",
                        ROOT + "dbfile.internal.usage")
                .should()
                .dependOnClassesThat(DescribedPredicate.describe(
                        "open or write a snapshot",
                        type -> type.getName()
                                .matches("dev\\.cairn\\.dbfile\\.(Snapshot|EntryCursor|HeaderRepair|\\w+Writer)")))
                .check(PRODUCT);
    }
}
