package dev.cairn.dbfile;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.dbfile.internal.format.FormatException;
import java.nio.file.Path;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SnapshotFormatExceptionTest {
    @ParameterizedTest
    @EnumSource
    void everyKindOfFaultBecomesTheExportedException(FormatException.Kind kind) {
        FormatException fault = SnapshotFormatException.FACTORY.create(Path.of("a.ajfs"), kind, 70, "expected a time");

        assertThat(fault).isInstanceOfSatisfying(SnapshotFormatException.class, exported -> {
            assertThat(exported.problem().name()).isEqualTo(kind.name());
            assertThat(exported.offset()).isEqualTo(70);
            assertThat(exported).hasMessageStartingWith("a.ajfs: ").hasMessageEndingWith(": expected a time");
        });
    }
}
