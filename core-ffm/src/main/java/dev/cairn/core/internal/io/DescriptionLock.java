package dev.cairn.core.internal.io;

import dev.cairn.core.internal.tree.LinuxLockDescriptor;
import dev.cairn.core.internal.tree.LinuxLockDescriptor.Answer;
import java.io.IOException;

/** Linux's open-file-description lock. Nothing else in the process can drop it, so it needs no owner's record. */
final class DescriptionLock implements KernelLock {
    private final LockFile file;
    private final LinuxLockDescriptor descriptor;
    private boolean unsupported;

    DescriptionLock(LockFile file) throws IOException {
        this.file = file;
        this.descriptor = new LinuxLockDescriptor(file.path, LockFile.FIRST_LOCKED_BYTE);
    }

    @Override
    public boolean tryLock() {
        Answer answer = descriptor.tryLock();
        unsupported = answer == Answer.UNSUPPORTED;
        return answer == Answer.TAKEN;
    }

    /** Whether the last attempt failed because this kind of lock is not to be had, rather than because it is held. */
    boolean isUnsupported() {
        return unsupported;
    }

    @Override
    public void unlock() throws IOException {
        descriptor.unlock();
    }

    @Override
    public boolean keep() throws IOException {
        if (!file.readRecord().isEmpty()) {
            file.blankRecord();
        }
        return true;
    }

    @Override
    public void close() {
        descriptor.close();
    }
}
