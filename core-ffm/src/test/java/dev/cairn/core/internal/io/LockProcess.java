package dev.cairn.core.internal.io;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;

/** A child JVM that locks a directory when told to. Its errors share the pipe of its answers, so a warning fails a test. */
final class LockProcess implements AutoCloseable {
    enum Kind {
        NATIVE,
        PORTABLE,
        /** Locks as release 0.1.0 does. */
        FIRST_RELEASE
    }

    private final Process process;

    /** The wrapper is a command that runs its arguments, or nothing. */
    LockProcess(Kind kind, String... wrapper) throws IOException {
        List<String> command = new ArrayList<>(List.of(wrapper));
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(List.of("-ea", "-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-UsePerfData"));
        if (kind == Kind.NATIVE) {
            command.add("--enable-native-access=ALL-UNNAMED");
        }
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), Child.class.getName(), kind.name()));
        ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
        // The JVM announces each of these, and they could grant native access.
        builder.environment().keySet().removeAll(List.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS"));
        process = builder.start();
    }

    boolean tryAcquire(Path directory) throws IOException {
        String answer = ask("acquire " + directory);
        assertThat(answer).isIn("true", "false");
        return Boolean.parseBoolean(answer);
    }

    /** Gives one of the commands of {@link Child}, and waits until it is done. */
    void tell(String command) throws IOException {
        assertThat(ask(command)).isEqualTo("done");
    }

    String ask(String command) throws IOException {
        process.outputWriter(UTF_8).append(command).append('\n').flush();
        return process.inputReader(UTF_8).readLine();
    }

    long pid() {
        return process.pid();
    }

    void kill() {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly().onExit().join();
    }

    @Override
    public void close() {
        kill();
    }

    static Closeable lockAsFirstRelease(Path directory) throws IOException {
        FileChannel channel =
                FileChannel.open(directory.resolve("lock"), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        if (channel.tryLock() != null) {
            return channel;
        }
        channel.close();
        return null;
    }

    static final class Child {
        private final Kind kind;
        private Path directory;
        private Closeable lock;

        private Child(Kind kind) {
            this.kind = kind;
        }

        public static void main(String[] arguments) throws IOException {
            Child child = new Child(Kind.valueOf(arguments[0]));
            BufferedReader commands = new BufferedReader(new InputStreamReader(System.in, UTF_8));
            for (String line = commands.readLine(); line != null; line = commands.readLine()) {
                System.out.println(child.run(line.split(" ", 2)));
            }
        }

        private String run(String[] words) throws IOException {
            switch (words[0]) {
                case "acquire" -> {
                    directory = Path.of(words[1]);
                    lock = kind == Kind.FIRST_RELEASE
                            ? lockAsFirstRelease(directory)
                            : DirectoryLock.tryAcquire(directory);
                    return Boolean.toString(lock != null);
                }
                case "pid" -> {
                    return Long.toString(ProcessHandle.current().pid());
                }
                case "interrupted" -> {
                    return Boolean.toString(Thread.currentThread().isInterrupted());
                }
                case "read" -> Files.readAllBytes(directory.resolve("lock"));
                case "release" -> lock.close();
                case "interrupt" ->
                    Thread.getAllStackTraces().keySet().stream()
                            .filter(thread -> thread.getName().matches("main|cairn-lock"))
                            .forEach(Thread::interrupt);
                default -> throw new IllegalArgumentException(words[0]);
            }
            return "done";
        }
    }
}
