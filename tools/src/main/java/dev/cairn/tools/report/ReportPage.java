package dev.cairn.tools.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Joins the template, the style, the scripts and the data into one file. */
public final class ReportPage {
    private static final String D3 = "/META-INF/resources/webjars/d3/7.9.0/";
    private static final List<String> SCRIPTS = List.of("text.js", "treemap.js", "explorer.js", "sections.js");
    private static final Pattern PLACEHOLDER = Pattern.compile("\\{\\{(\\w+)}}");

    private ReportPage() {}

    /** Writes the page around what {@link ReportData#finish} returned. */
    public static void write(byte[] data, OutputStream out) throws IOException {
        String style = resource("report.css");
        String d3 = "/*\n" + resource(D3 + "LICENSE") + "*/\n" + resource(D3 + "dist/d3.min.js");
        StringBuilder scripts = new StringBuilder();
        for (String name : SCRIPTS) {
            scripts.append(resource(name));
        }
        String script = scripts.toString();
        String json = new String(data, UTF_8);
        // The browser runs only these scripts and fetches nothing, even if a name were to get out of its quotes.
        String policy = "default-src 'none'; img-src data:; style-src " + hash(style) + "; script-src " + hash(d3) + " "
                + hash(script);
        Map<String, String> parts = Map.of("policy", policy, "style", style, "d3", d3, "script", script, "data", json);

        String template = resource("report.html");
        int done = 0;
        for (Matcher placeholder = PLACEHOLDER.matcher(template); placeholder.find(); done = placeholder.end()) {
            out.write(template.substring(done, placeholder.start()).getBytes(UTF_8));
            out.write(Objects.requireNonNull(parts.get(placeholder.group(1))).getBytes(UTF_8));
        }
        out.write(template.substring(done).getBytes(UTF_8));
    }

    private static String resource(String name) throws IOException {
        try (InputStream in = Objects.requireNonNull(ReportPage.class.getResourceAsStream(name), name)) {
            // A browser takes the hash of a script after it has turned each line's end into a line feed.
            return new String(in.readAllBytes(), UTF_8).replace("\r\n", "\n");
        }
    }

    private static String hash(String text) {
        try {
            byte[] digest = MessageDigest.getInstance("SHA-256").digest(text.getBytes(UTF_8));
            return "'sha256-" + Base64.getEncoder().encodeToString(digest) + "'";
        } catch (NoSuchAlgorithmException impossible) {
            throw new AssertionError(impossible);
        }
    }
}
