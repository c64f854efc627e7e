package dev.cairn.tools.cli;

import java.text.MessageFormat;
import java.util.ResourceBundle;
import org.jspecify.annotations.Nullable;

/** Prints each warning of the libraries as one line. The JDK's logger would add a stack trace. */
public final class LibraryWarnings extends System.LoggerFinder {
    @Override
    public System.Logger getLogger(String name, Module module) {
        return new OneLineLogger(name);
    }

    private record OneLineLogger(String name) implements System.Logger {
        @Override
        public String getName() {
            return name;
        }

        @Override
        public boolean isLoggable(Level level) {
            return level.getSeverity() >= Level.WARNING.getSeverity();
        }

        @Override
        public void log(Level level, @Nullable ResourceBundle bundle, String message, @Nullable Throwable cause) {
            if (isLoggable(level)) {
                Console.system().complain(cause == null ? message : message + ": " + ErrorReport.describe(cause));
            }
        }

        @Override
        public void log(Level level, @Nullable ResourceBundle bundle, String format, Object @Nullable ... values) {
            log(level, bundle, values == null ? format : MessageFormat.format(format, values), (Throwable) null);
        }
    }
}
