package dev.cairn.dbfile.scan.internal.walk;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.TreeSet;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.ByteRange;
import net.jqwik.api.constraints.Size;

class NameSortProperties {

    @Property(seed = "1", tries = 300)
    void agreesWithASortedSet(@ForAll List<@Size(max = 3) @ByteRange(min = -2, max = 2) byte[]> names) {
        TreeSet<byte[]> expected = new TreeSet<>(Arrays::compareUnsigned);
        expected.addAll(names);
        assertThat(NameSort.sortDistinct(names)).containsExactlyElementsOf(expected);
    }
}
