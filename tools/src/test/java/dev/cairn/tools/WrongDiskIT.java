package dev.cairn.tools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.cairn.testing.Depth.ThoroughOnly;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A disk that is absent, or has another in its place, is not taken for files that were deleted. */
@ThoroughOnly
class WrongDiskIT extends ShellCase {
    /** Two disks with a label of the same length. The first also has three files. */
    private static final String DISKS = """
            for disk in one two; do mount -t tmpfs none $disk; mkdir $disk/data; echo $disk > $disk/data/LABEL; done
            for name in a b c; do echo $name > one/data/$name; done
            mount --bind one t/m
            """;

    @BeforeEach
    void plant() throws Exception {
        run("mkdir -p one two t/m; echo own > t/own");
        assumeTrue(
                run("unshare -rm mount -t tmpfs none t || echo refused").out().isEmpty(), "mounting is not permitted");
    }

    private Result withDisks(int status, String script) throws Exception {
        return run(status, "unshare -rm bash -ec '" + DISKS + script + "'");
    }

    @Test
    void aSharedLabelDoesNotMakeItTheSameDisk() throws Exception {
        Result update = withDisks(3, "cairn scan --hash t; umount t/m; mount --bind two t/m; cairn update");
        assertThat(update.err()).contains("m: another disk is mounted there now");
        assertThat(run("cairn list").out()).contains("m/data/c");
    }

    @Test
    void norDoesItWhereTheRootIsOnThatDisk() throws Exception {
        Result update = withDisks(1, "cairn scan --hash t/m/data; umount t/m; mount --bind two t/m; cairn update");
        assertThat(update.err()).contains("is another directory than before, and lacks most of the recorded files");
    }

    @Test
    void verifyIsNotMisledByTheLabelEither() throws Exception {
        Result verify = withDisks(
                3, "cairn scan --hash t; umount t/m; mount --bind two t/m; touch two/data/LABEL; cairn verify");
        assertThat(verify.err()).contains("m: another disk is mounted there now");
    }

    @Test
    void aNewMountDoesNotDropWhatItCovers() throws Exception {
        Result update =
                withDisks(3, "mkdir t/d; echo 1 > t/d/f; cairn scan --hash t; mount --bind two t/d; cairn update");
        assertThat(update.err()).contains("d: a disk is mounted there now, and hides", "1 kept unseen");
    }

    @Test
    void infoAndDiffTellOfADiskThatTheLastUpdateCouldNotSee() throws Exception {
        withDisks(3, "cairn scan --hash t; umount t/m; cairn update --keep-copy before");

        assertThat(run("cairn info").err()).contains("the last update could not see m;");
        assertThat(run("cairn diff").err()).contains("the last update could not see m;");
        assertThat(run(3, "cairn diff -i f --exit-code before db.ajfs").err()).contains("could not see m;");
    }

    @Test
    void deletingMostFilesOfTheSameDiskIsRecorded() throws Exception {
        Result update = withDisks(0, "cairn scan --hash t; rm t/m/data/[abc]; cairn update");
        assertThat(update.err()).contains("3 removed");
    }

    @Test
    void aDamagedCompanionDoesNotLiftTheGuard() throws Exception {
        withDisks(0, "cairn scan --hash t");
        run("printf XXXX | dd of=db.ajfs.meta bs=1 seek=100 conv=notrunc");

        assertThat(run(3, "cairn verify").out()).contains("missing: m/data/a");
        assertThat(run(1, "cairn update").err()).contains("has nothing left in m,");
        assertThat(run("cairn update --force").err()).contains("4 removed");
    }

    @Test
    void resumeNamesADiskThatStillHasFilesToHash() throws Exception {
        withDisks(3, "chmod 0 t/m/data/a; setpriv --bounding-set=-dac_override,-dac_read_search cairn scan --hash t");

        assertThat(run(3, "cairn resume").err()).contains("m: none of the recorded files is here");
        assertThat(run(3, "rm t/own; cairn resume").err()).contains(".: none of the recorded files is here");
    }
}
