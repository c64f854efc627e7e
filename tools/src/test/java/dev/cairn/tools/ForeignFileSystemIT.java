package dev.cairn.tools;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cairn.testing.Depth.ThoroughOnly;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The errors that network and foreign file systems give, injected into the real process by strace. */
class ForeignFileSystemIT extends ShellCase {
    /** The first argument is an injection, as {@code CALLS:HOW}. Options such as {@code -P PATH} may follow it. */
    private static final String FAILING = """
            failing() {
                injection=$1; shift
                strace -fqq --seccomp-bpf -o trace -e "trace=${injection%%:*}" -e "inject=$injection" "$@"
                grep -q INJECTED trace
            }
            """;

    private static final String SHA256_OF_ONE = "7692c3ad3540bb803c020b3aee66cd8887123234ea0c6e7143c0add73ff431ed";

    @BeforeEach
    void plant() throws Exception {
        assumeStraceWorks();
        run("mkdir t share; printf one > t/a; printf two > t/b; touch -r t/a t/b");
    }

    private Result withFailures(int status, String script) throws Exception {
        return run(status, FAILING + script);
    }

    private void assertHasDigests(String script) throws Exception {
        assertThat(withFailures(0, script + "\ncairn list --more --hash share/db.ajfs")
                        .out())
                .contains(SHA256_OF_ONE);
    }

    @Test
    @ThoroughOnly
    void aSnapshotIsWrittenWhereNothingCanBeSyncedLinkedOrLocked() throws Exception {
        assertHasDigests("""
                failing fsync,fdatasync:error=EINVAL cairn scan --hash share/db.ajfs t
                failing fsync,fdatasync:error=EOPNOTSUPP cairn update share/db.ajfs
                failing link,linkat:error=EPERM cairn scan share/new.ajfs t
                failing fcntl:error=ENOLCK -P "$PWD/share/db.ajfs" cairn update share/db.ajfs
                """);
    }

    @Test
    void aSyncThatFailsOrACloseThatDoesIsStillAnErrorAndLosesNothing() throws Exception {
        run("cairn scan --hash share/db.ajfs t; cp share/db.ajfs before; touch t/c");
        assertThat(withFailures(1, "failing fsync,fdatasync:error=EROFS cairn update share/db.ajfs")
                        .err())
                .contains("Read-only file system");
        run("cmp before share/db.ajfs");
        assertThat(withFailures(1, "failing close:error=EDQUOT -P \"$PWD/share/db.ajfs\" cairn resume share/db.ajfs")
                        .err())
                .contains("quota");
    }

    @Test
    @ThoroughOnly
    void aStoreWorksWhereDirectoriesCannotBeSyncedAndSaysWhatElseItLacks() throws Exception {
        assertThat(withFailures(0, """
                        failing fsync:error=EINVAL -P "$PWD/t" -P "$PWD/t/.cairn" -P "$PWD/t/.cairn/log" cairn files list t
                        """).err()).isEmpty();
        String rescan = " cairn files rescan --policy add t";
        assertThat(withFailures(1, "failing fdatasync:error=EINVAL" + rescan).err())
                .contains("cannot sync files");
        assertThat(withFailures(1, "failing fcntl:error=ENOLCK -P \"$PWD/t/.cairn/lock\"" + rescan)
                        .err())
                .contains(".cairn/lock: cannot be locked");
        assertThat(withFailures(1, "failing mmap:error=ENODEV -P \"$PWD/t/.cairn/log/00000001.log\"" + rescan)
                        .err())
                .contains("cannot map files");
    }

    @Test
    void aFileIsReplacedWhereModesAndOwnersCannotBeSet() throws Exception {
        assertHasDigests("""
                umask 022; cairn scan --hash share/db.ajfs t; chmod 664 share/*
                failing chmod,fchmod,fchmodat,chown,fchown,lchown,fchownat:error=EPERM cairn update share/db.ajfs
                test "$(stat -c %a share/db.ajfs)" = 644
                """);
    }

    @ParameterizedTest
    @ValueSource(strings = {"retval=0", "error=EPERM"})
    void eachFileKeepsItsOwnModeWhereAChangeOfModeIsIgnoredOrRefused(String answer) throws Exception {
        Result result = withFailures(0, """
                umask 022; cd share; cairn scan ../t; chmod 640 db.ajfs.meta; touch all.csv; chmod 664 all.csv
                failing chmod,fchmod,fchmodat:%1$s cairn update --keep-copy old
                failing chmod,fchmod,fchmodat:%1$s cairn export all.csv
                stat -c '%%a %%n' all.csv db.* old*
                """.formatted(answer));
        assertThat(result.lines())
                .containsExactly("644 all.csv", "644 db.ajfs", "640 db.ajfs.meta", "644 old", "640 old.meta");
        assertThat(result.err().lines().filter(line -> line.contains("mode")))
                .containsExactly("cairn: all.csv: the file system did not keep its mode 664; the new file has 644");
    }

    @Test
    void aStoreStaysOpenToOthersWhereAChangeOfModeIsIgnored() throws Exception {
        Result result = withFailures(0, """
                umask 022
                failing chmod,fchmod,fchmodat:retval=0 cairn objects put store 0123456789abcdef0123456789abcdef t/a >/dev/null
                test -f store/db/log/manifest; find store ! -perm -044
                """);
        assertThat(result.out()).isEmpty();
    }

    @Test
    void aFileThatCannotBeGivenAwayLendsNoRights() throws Exception {
        assumeThat("touch all.csv && chown 12345:12345 all.csv");
        Result result = withFailures(0, """
                cairn scan t; chmod 6755 all.csv
                failing chown,fchown,lchown,fchownat:retval=0 cairn export all.csv; stat -c %a all.csv
                """);
        assertThat(result.lines()).containsExactly("755");
    }

    @Test
    void aDirectoryThatCannotBeReadTakesAnExport() throws Exception {
        run("""
                cairn scan t; chmod 300 share; trap 'chmod 700 share' EXIT
                unprivileged cairn export db.ajfs share/all.csv; test -s share/all.csv
                """);
    }

    @Test
    void aSnapshotIsHashedAndReadWhereNothingCanBeMapped() throws Exception {
        String unmappable = "failing mmap:error=ENODEV -P \"$PWD/share/db.ajfs\" -P \"$PWD/share/db.ajfs.meta\" ";
        assertThat(withFailures(
                                0,
                                unmappable + "cairn scan --hash share/db.ajfs t\n" + unmappable
                                        + "cairn list --more --hash share/db.ajfs")
                        .out())
                .contains(SHA256_OF_ONE);
        run("cairn verify share/db.ajfs");
    }

    @Test
    void aFileUnderALeaseIsHashedOnceItsHolderLetsGo() throws Exception {
        // 1024 is F_SETLEASE, and 1 is F_WRLCK.
        String take = "open(F, q(<), q(t/a)) and fcntl(F, 1024, 1) or die;";
        assumeThat("perl -e '" + take + "'");
        assertHasDigests("perl -e '$SIG{IO} = sub { select(undef, undef, undef, 0.2); open(G, q(>broken)); exit }; "
                + take + " open(G, q(>held)); sleep 60' &\n" + """
                until_true 'test -e held'
                cairn scan --hash share/db.ajfs t; test -e broken
                """);
    }

    @Test
    void aCallThatSaysToTryAgainOrRefusesAnOptionIsMadeAgain() throws Exception {
        assertHasDigests(
                "failing getdents64,read:error=EAGAIN:when=1 -P \"$PWD/t\" -P \"$PWD/t/a\" cairn scan --hash share/db.ajfs t");
        assertHasDigests("failing statx,openat:error=EOPNOTSUPP:when=1 -P a cairn scan --force --hash share/db.ajfs t");
    }

    @Test
    void aStaleFileIsNamedAndCostsOnlyItself() throws Exception {
        Result scan = withFailures(3, "failing statx:error=ESTALE -P b cairn scan --hash share/db.ajfs t");
        assertThat(scan.err()).containsIgnoringCase("b: stale file handle");
        assertHasDigests("");
    }

    @Test
    void filesWithoutInodesAreNotTakenForOneFile() throws Exception {
        // The mask leaves out the links, the time of change, the inode and the blocks. These then hold the same for
        // both files: two links, inode 7, and no blocks.
        String status = "7b020000" + "00100000" + "00".repeat(8) + "02000000" + "00".repeat(8) + "a4810000"
                + "0700000000000000" + "0300000000000000" + "00".repeat(80);
        Result list = withFailures(0, """
                failing statx:poke_exit=@arg5=%s -P a -P b -P "$PWD/t/a" -P "$PWD/t/b" cairn scan --hash share/db.ajfs t
                cairn list --more --hash share/db.ajfs
                cairn export --format ncdu share/db.ajfs all.json; cat all.json
                """.formatted(status));
        assertThat(list.out())
                .containsOnlyOnce(SHA256_OF_ONE)
                .contains("\"dsize\":512")
                .doesNotContain("\"ino\"");
    }
}
