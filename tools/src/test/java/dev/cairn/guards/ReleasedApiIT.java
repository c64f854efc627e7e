package dev.cairn.guards;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import org.junit.jupiter.api.Test;

/** An exported type may change incompatibly only if the changelog names it, among the changes since the last release. */
@Release.Needed
class ReleasedApiIT {
    @Test
    void theChangelogNamesEachTypeThatHasChangedIncompatibly() throws IOException {
        Release current = Release.current();
        Release last = Release.last();
        String changelog = Files.readString(current.checkout().resolve("docs/changelog.md"));
        String lastHeading = "\n## " + last.version() + "\n";
        assertThat(changelog).contains(lastHeading);
        String news = changelog.substring(0, changelog.indexOf(lastHeading));

        assertThat(ApiComparison.breaks(last.libraryJars(), current.libraryJars()))
                .filteredOn(change -> !change.isNamedIn(news))
                .isEmpty();
    }
}
