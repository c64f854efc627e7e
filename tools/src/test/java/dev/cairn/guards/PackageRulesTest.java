package dev.cairn.guards;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SlicesRuleDefinition;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** States which package may use which, and keeps packages small and names distinct. */
class PackageRulesTest {
    private static final String ROOT = "dev.cairn.";
    private static final int MAX_FILES = 35;

    /**
     * Stacks of layers, each from the bottom up. A package may use those on earlier lines of its stack, and the packages
     * outside the stack that match a pattern after "on". Packages on one line do not use each other.
     */
    private static final String STACKS = """
            on
            core.internal.bytes core.internal.function
            core.internal.tree
            core core.internal.io core.internal.memory

            on core.internal.*
            dbfile.internal.match dbfile.internal.sort dbfile.internal.text
            dbfile.internal.format
            dbfile.internal.companion
            dbfile.internal.search
            dbfile.internal.index
            dbfile.internal.open
            dbfile
            dbfile.internal.checks dbfile.internal.content dbfile.internal.print dbfile.internal.spelling
            dbfile.internal.compare dbfile.internal.duplicates dbfile.internal.usage
            dbfile.export dbfile.query

            on core.internal.* dbfile dbfile.internal.* dbfile.query
            dbfile.scan.internal.identity dbfile.scan.internal.lists dbfile.scan.internal.output dbfile.scan.internal.threads
            dbfile.scan.internal.walk
            dbfile.scan.internal.absence dbfile.scan.internal.hash
            dbfile.scan

            on core.internal.*
            index index.internal.bincode index.internal.events index.internal.json index.internal.table
            index.internal.store
            index.internal.log

            on core.internal.* index index.internal.*
            index.files.internal.tree
            index.files.internal.fileops index.files.internal.idlog
            index.files.internal.recognition
            index.files.internal.rescan
            index.files.internal.lifecycle
            index.files

            on core.internal.* index index.internal.(events|log|store|table)
            index.objects.internal.record
            index.objects.internal.health index.objects.internal.settings
            index.objects.internal.catalog index.objects.internal.content
            index.objects.internal.checkpoint index.objects.internal.commit
            index.objects.internal.upkeep
            index.objects.internal.engine
            index.objects

            on core core.internal.(bytes|function|tree) dbfile(.(export|query|scan))? index(.(files|objects))? \
               dbfile.internal.(checks|print|text|usage)
            tools.cli tools.parquet tools.report
            tools.files tools.idpath tools.objects tools.parquet.writer tools.snapshot
            tools.snapshot.maintain tools.snapshot.query tools.snapshot.scan
            tools.snapshot.compare
            tools.commands
            tools.build
            tools
            """;

    /** For each package, a pattern of those that it may use. */
    private static final Map<String, String> ALLOWED = parseStacks();

    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .importPackages("dev.cairn");

    private static Map<String, String> parseStacks() {
        Map<String, String> allowed = new LinkedHashMap<>();
        for (String stack : STACKS.split("\n\n", -1)) {
            List<String> below = new ArrayList<>();
            for (String line : stack.lines().toList()) {
                List<String> words = List.of(line.split(" +"));
                if (!words.getFirst().equals("on")) {
                    words.forEach(name -> allowed.put(name, name + "|" + String.join("|", below)));
                }
                below.addAll(words);
            }
        }
        return allowed;
    }

    static Set<String> packages() {
        return ALLOWED.keySet();
    }

    private static String packageOf(JavaClass type) {
        return type.getPackageName().substring(ROOT.length());
    }

    private static Stream<JavaClass> files() {
        return PRODUCT.stream().filter(type -> !type.getName().contains("$"));
    }

    @Test
    void everyPackageHasALayer() {
        assertThat(files().map(PackageRulesTest::packageOf).distinct()).containsExactlyInAnyOrderElementsOf(packages());
    }

    @ParameterizedTest
    @MethodSource("packages")
    void aPackageUsesOnlyWhatLiesBelowIt(String name) {
        assertThat(PRODUCT.stream()
                        .filter(type -> packageOf(type).equals(name))
                        .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
                        .filter(use -> use.getTargetClass().getPackageName().startsWith(ROOT))
                        .filter(use -> !packageOf(use.getTargetClass()).matches(ALLOWED.get(name)))
                        .map(Dependency::getDescription))
                .isEmpty();
    }

    @Test
    void noPackageIsInACycle() {
        SlicesRuleDefinition.slices()
                .matching(ROOT + "(**)")
                .should()
                .beFreeOfCycles()
                .check(PRODUCT);
    }

    @Test
    void noPackageIsTooLargeToTakeIn() {
        assertThat(files().collect(groupingBy(PackageRulesTest::packageOf, counting())))
                .allSatisfy((name, count) -> assertThat(count).as(name).isLessThanOrEqualTo(MAX_FILES));
    }

    @Test
    void aNameMeansOneClass() {
        assertThat(files().map(JavaClass::getSimpleName).filter(name -> !name.equals("package-info")))
                .doesNotHaveDuplicates();
    }
}
