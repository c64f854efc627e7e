package dev.cairn.core.internal.tree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchIOException;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class SystemErrorsTest {
    @Test
    @EnabledOnOs(OS.LINUX)
    void aRealFullDeviceIsOutOfSpace() {
        IOException full = catchIOException(() -> Files.write(Path.of("/dev/full"), new byte[1]));
        assertThat(SystemErrors.isOutOfSpace(full)).isTrue();
        assertThat(SystemErrors.isOutOfDescriptors(full)).isFalse();
        assertThat(SystemErrors.isUnsupported(full)).isFalse();
    }

    @Test
    void theNameOfAFileIsNoReason() {
        assertThat(SystemErrors.isOutOfSpace(new FileSystemException("/quota exceeded", null, "Input/output error")))
                .isFalse();
        assertThat(SystemErrors.isOutOfDescriptors(new FileSystemException("Too many open files")))
                .isFalse();
    }

    @Test
    void theWordsAreFoundInTheFormOfJavaIo() {
        assertThat(SystemErrors.isOutOfDescriptors(new FileNotFoundException("/a (Too many open files)")))
                .isTrue();
    }
}
