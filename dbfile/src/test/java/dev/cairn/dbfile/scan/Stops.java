package dev.cairn.dbfile.scan;

import static dev.cairn.dbfile.HashAlgorithm.SHA_256;

/** Scanners that cancel themselves. */
final class Stops {
    private Stops() {}

    /** Stops at the first report of progress by which so many files have been hashed. */
    static TreeScanner afterHashing(int files) {
        TreeScanner[] scanner = new TreeScanner[1];
        ScanListener listener = new ScanListener() {
            @Override
            public void progress(Progress progress) {
                if (progress.phase() == Progress.Phase.HASHING && progress.count() >= files) {
                    scanner[0].cancel();
                }
            }
        };
        scanner[0] = TreeScanner.builder().hash(SHA_256).listener(listener).build();
        return scanner[0];
    }
}
