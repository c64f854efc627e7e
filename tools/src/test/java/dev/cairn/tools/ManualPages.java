package dev.cairn.tools;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Finds the pages of the manual. */
final class ManualPages {
    private ManualPages() {}

    /** The README of a checkout, and the Markdown files at any depth in its docs/. */
    static List<Path> in(Path checkout) throws IOException {
        try (Stream<Path> docs = Files.walk(checkout.resolve("docs"))) {
            return Stream.concat(Stream.of(checkout.resolve("README.md")), docs.sorted())
                    .filter(ManualPages::isPage)
                    .toList();
        }
    }

    static boolean isPage(Path file) {
        return file.toString().endsWith(".md");
    }
}
