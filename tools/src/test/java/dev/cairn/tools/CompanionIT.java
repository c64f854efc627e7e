package dev.cairn.tools;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.cairn.testing.Depth.ThoroughOnly;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the companion file adds to {@code scan}, {@code update}, {@code verify} and {@code check}: lines and exits. */
class CompanionIT extends ShellCase {
    private static final String ROT = "rot() { touch -r $1 stamp; echo 9 > $1; touch -r stamp $1; };";

    @BeforeEach
    void plant() throws Exception {
        run("mkdir -p t/d; echo 1 > t/a; echo 2 > t/d/b");
    }

    @Test
    void verifyReadsACopyWithNewTimesAndRefusesAnEmptyOne() throws Exception {
        assertThat(run("cairn scan --hash t; cp -r t copy; echo 9 > copy/a; cairn verify copy")
                        .lines())
                .containsExactly("modified: a");
        run(1, "cairn verify --strict copy");
        assertThat(run(1, "mkdir empty; cairn verify empty").err()).contains("none of the recorded files");
    }

    @Test
    void rotMakesUpdateExitThreeUntilItIsAccepted() throws Exception {
        assertThat(run(3, ROT + "cairn scan --hash t; rot t/d/b; mv t/d t/e; mv t u; cairn update db.ajfs u")
                        .err())
                .contains("e/b: suspect", "0 added, 0 removed, 1 changed, 1 moved, 1 suspect");
        assertThat(run(1, "cairn verify").lines()).containsExactly("corrupt: e/b");
        run("cairn update --accept; cairn verify --strict");
    }

    @Test
    void eachSuspectGetsOneLineThatSaysWhetherItWillBeNamedAgain() throws Exception {
        run("cairn scan --hash t; printf XXXX | dd of=db.ajfs bs=1 seek=$(($(stat -c %s db.ajfs) - 12)) conv=notrunc");
        assertThat(run(3, ROT + "rot t/a; rot t/d/b; cairn update").err().lines())
                .filteredOn(line -> line.contains(": suspect: "))
                .satisfiesExactly(
                        line -> assertThat(line).contains(" a: ").endsWith("restore it, or update with --accept"),
                        line -> assertThat(line).contains(" d/b: ").endsWith("later updates will take it as it is"));
    }

    @Test
    void damageToADigestOrTheCompanionBlamesNoFile() throws Exception {
        run("cairn scan --hash t; printf XXXX | dd of=db.ajfs bs=1 seek=$(($(stat -c %s db.ajfs) - 12)) conv=notrunc");
        assertRefused(1, "cairn check", "d/b");
        assertThat(run(3, "cairn verify").out()).isEmpty();
        assertRefused(1, "cairn update 2>log; truncate -s -1 db.ajfs.meta; cairn check", "db.ajfs.meta");
        assertThat(run("cairn verify").err()).contains("db.ajfs.meta", "2 intact");
        assertThat(run("cairn update --no-meta; ls").lines()).containsExactly("db.ajfs", "log", "t");
    }

    @Test
    void whatCannotBeReadIsKept() throws Exception {
        run("cairn scan --hash t; cairn list -ms | cut -d, -f1-4 > before");
        Result kept = run(3, "chmod 0 t/d t/a; unprivileged cairn update");
        assertThat(kept.err()).contains("d: permission denied", "a: permission denied", "1 kept unseen");
        run("cairn list -ms | cut -d, -f1-4 | cmp - before");
        assertThat(run("cairn info").err()).contains("the last update could not see 1 file");
        run(3, "unprivileged cairn update --force --keep-copy copy");
        assertThat(run("cairn list -m").out()).doesNotContain("d/b");
        assertThat(run(3, ROT + "chmod 700 t/d t/a; rot t/a; rot t/d/b; cairn update copy")
                        .err())
                .contains("a: suspect", "d/b: suspect");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "mv t/d t/new; chmod 0 t/new",
                "mv t/d t/new; mkdir t/d; chmod 400 t/new",
                "rm -r t/old; mv t/d t/old; chmod 0 t/old"
            })
    void aFolderThatIsRenamedAndUnreadableKeepsItsDigests(String change) throws Exception {
        String folder = change.substring(change.lastIndexOf(' ') + 1);
        run("mkdir t/old; echo 3 > t/old/c; cairn scan --hash t");
        assertThat(run(3, change + "; unprivileged cairn update").err()).contains("1 moved", "1 kept unseen");
        run("cairn check");
        assertThat(run(3, ROT + "chmod 700 %1$s; rot %1$s/b; cairn update".formatted(folder))
                        .err())
                .contains("/b: suspect", "0 added, 0 removed");
    }

    @Test
    @ThoroughOnly
    void aSuspectStaysInViewWhenItsCompanionIsDamagedOrUnreadable() throws Exception {
        run(3, ROT + "cairn scan --hash t; rot t/a; cairn update");
        run("cp db.ajfs.meta sound; chmod 0 db.ajfs.meta");
        run(3, "unprivileged cairn verify");
        assertThat(run(1, "unprivileged cairn update").err()).contains("may list suspect files");
        run(
                "chmod 600 db.ajfs.meta; printf X | dd of=db.ajfs.meta bs=1 seek=$(($(stat -c %s sound) - 8)) conv=notrunc");
        assertThat(run(1, "cairn update").err()).contains("may list suspect files");
        run("cp sound db.ajfs.meta; printf XXXX | dd of=db.ajfs.meta bs=1 seek=70 conv=notrunc");
        assertThat(run(1, "cairn verify").lines()).containsExactly("corrupt: a");
        assertThat(run(3, "cairn update").err()).contains("a: suspect");
        assertThat(run("cairn check").err()).contains("a is suspect");
    }

    @ParameterizedTest
    @ThoroughOnly
    @ValueSource(
            strings = {
                "printf X | dd of=db.ajfs.meta bs=1 seek=20 conv=notrunc",
                "truncate -s 40 db.ajfs.meta",
                "truncate -s 0 db.ajfs.meta",
                "head -c 300 /dev/zero > db.ajfs.meta"
            })
    void aSuspectIsNotForgottenWithTheHeaderOfItsCompanion(String damage) throws Exception {
        run(3, ROT + "cairn scan --hash t; rot t/a; cairn update");
        run(damage);
        run(3, "cairn verify");
        run(1, "cairn check");
        assertThat(run(1, "cairn update").err()).contains("may list suspect files");
        run("cairn update --accept; cairn check");
    }

    @Test
    @ThoroughOnly
    void aDigestThatAnUpdateCouldNotConfirmIsNotTakenOnTrust() throws Exception {
        run(
                3,
                ROT
                        + "cp t/a t/twin; cp -a t source; cairn scan -s t; rot t/twin; chmod 0 t/twin; unprivileged cairn update");
        assertThat(run("cairn dupes").err()).contains("could not read 1 file");
        assertThat(run(3, "cairn tosync source db.ajfs").err()).contains("could not read 1 file");
        assertThat(run("chmod 644 t/twin; cairn update --accept 2>log; cairn dupes")
                        .err())
                .isEmpty();
    }

    @Test
    @ThoroughOnly
    void aLockFileInTheBareMountPointDoesNotStandForTheDisk() throws Exception {
        assumeThat("unshare -rm mount -t tmpfs none t");
        run("""
                mkdir disk
                unshare -rm sh -ec 'mount -t tmpfs none disk; cp -r t/. disk; touch disk/lock; cairn scan --hash disk'
                touch disk/lock
                """);
        assertRefused(1, "cairn update", "is no longer a mount point");
        assertThat(run("cp -r t/. disk; cairn update").err()).contains("0 removed");
    }

    @Test
    @ThoroughOnly
    void aSuspectIsNotSentOverItsBackupAndIsNamedWhenItGoes() throws Exception {
        run(3, ROT + "cp -a t backup; mkdir empty; cairn scan --hash t; rot t/a; cairn update");
        assertThat(run(3, "cairn tosync backup || cairn tosync --hash backup").out())
                .isEmpty();
        assertThat(run(3, "cairn tosync empty").lines()).contains("a");
        assertThat(run("rm t/a; cairn update").err()).contains("a: was suspect, and is gone");
    }

    @Test
    @ThoroughOnly
    void aChecksumListDoesNotVouchForASuspect() throws Exception {
        run(3, ROT + "cp -a t backup; cairn scan --hash t; rot t/a; cairn update");
        run("cairn export --format sha256sum sums; cairn export --format hashdeep audit");
        for (String list : List.of("sums", "audit")) {
            run("cairn verify " + list + " backup");
            assertThat(run(1, "cairn verify " + list + " t").lines())
                    .singleElement()
                    .asString()
                    .matches("different: (./)?a");
        }
    }

    @Test
    void oneSharedNameDoesNotMakeAnotherDiskTheRecordedOne() throws Exception {
        run("cairn scan --hash t; mv t away; mkdir t; echo something else > t/a");
        assertRefused(1, "cairn update", "has none of the recorded files");
        assertThat(run(1, "cairn verify").err()).contains("has none of the recorded files");
    }

    @Test
    void whatWouldBeMisunderstoodIsWarnedOf() throws Exception {
        assertThat(run("cairn scan --algo sha1 t").err()).contains("no effect without --hash");
        assertThat(run("cairn search --name '[!a]' --ipath '[[:digit:]]'").err())
                .contains("write [^...]", "such as [0-9]");
        assertThat(run("cairn search --name '\\[![^a]'").err()).isEmpty();
    }

    @Test
    void aDigestOfAnotherAlgorithmIsNotSimplyAbsent() throws Exception {
        assertRefused(
                3, "cairn scan -s -a sha1 t 2>log; cairn search --hash $(sha256sum <t/a | cut -c1-64)", "not searched");
    }

    @Test
    void aKeptCopyIsAsPrivateAsItsOriginal() throws Exception {
        run("cairn scan t; chmod 600 db.ajfs db.ajfs.meta; cairn update --keep-copy copy");
        assertThat(run("stat -c %a copy copy.meta").lines()).containsExactly("600", "600");
    }

    @Test
    void updateWarnsOfFiltersThatItDrops() throws Exception {
        assertThat(run("cairn scan -e 'd:^d$' t; cairn update --keep-filters; cairn list -m")
                        .out())
                .doesNotContain("d/b");
        assertThat(run("cairn update").err()).contains("--keep-filters", "1 added");
    }

    @Test
    @ThoroughOnly
    void aDiskThatMovesToAnotherMountPointIsNotItsOwnCopy() throws Exception {
        assumeTrue(
                run("unshare -rm mount -t tmpfs none t || echo refused").out().isEmpty(), "mounting is not permitted");
        Result moved = run("""
                mkdir disk t/first t/second
                unshare -rm bash -ec '
                    mount -t tmpfs none disk; echo only > disk/f; mount --bind disk t/first
                    cairn scan --hash t
                    umount t/first; mount --bind disk t/second
                    cairn verify || echo "verify: $?"
                    cairn update || echo "update: $?"
                    cairn dupes'
                """);
        assertThat(moved.out()).contains("verify: 3", "update: 3").doesNotContain("second/f");
        assertThat(moved.err())
                .contains("first: none of the recorded files is here", "the last update could not see first");
        assertThat(run(3, "cairn tosync db.ajfs db.ajfs").err()).contains("could not see first");
        assertThat(run("cairn export --dataset fleet --disk a").err()).contains("could not see first");
        assertThat(run("cairn dupes --hard-links").out()).contains("[0]: first/f", "[1=0]: second/f");
    }

    @Test
    @ThoroughOnly
    void realMountsAreRecordedAndKeptWhileAbsent() throws Exception {
        String probe = "unshare -rm sh -c 'mount -t tmpfs none t && mount --rbind /proc t' || echo refused";
        assumeTrue(run(probe).out().isEmpty(), "mounting is not permitted");
        Result mounted = run("""
                mkdir t/disk t/bound t/proc
                unshare -rm bash -ec '
                    mount -t tmpfs none t/disk; echo 3 > t/disk/f
                    mount --bind t/d t/bound; mount --rbind /proc t/proc
                    cairn scan --hash t; cp -a t/disk copied-disk'
                cairn list -m
                """);
        assertThat(mounted.err()).contains("hashed 3 files");
        assertThat(mounted.out()).contains("bound/b", "disk/f").doesNotContain("proc/");
        assertThat(run(3, "cairn update").err()).contains("disk: nothing is mounted there now", "2 kept unseen");
        assertThat(run(3, "chmod 600 t/d/b; cairn update").err()).contains("2 kept unseen");
        assertThat(run("cairn dupes").out()).doesNotContain("bound/b");
        assertThat(run("cairn export --format ncdu -").out()).contains("\"hlnkc\":true");
        assertThat(run(3, "unshare -rm sh -c 'mount -t tmpfs none t/disk; cairn update'")
                        .err())
                .contains("disk: another disk is mounted there now", "2 kept unseen");
        assertThat(run(3, "cp -a copied-disk/f t/disk; cairn update").err()).contains("hashed 1 file", "1 kept unseen");
        assertThat(run("cairn update --force").err()).contains("1 removed");
    }
}
