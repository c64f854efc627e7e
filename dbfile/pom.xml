<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.cairn</groupId>
    <artifactId>cairn-parent</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>cairn-dbfile</artifactId>
  <name>Cairn snapshots</name>
  <description>Memory-mapped snapshots of whole directory trees, in the ajfs format.</description>

  <properties>
    <!-- On an older Java, the Javadoc plugin cannot tell that SafeRE is a module. -->
    <javadoc.options>--upgrade-module-path '${settings.localRepository}/org/safere/safere/${safere.version}/safere-${safere.version}.jar'</javadoc.options>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.cairn</groupId>
      <artifactId>cairn-core-ffm</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
    </dependency>
    <dependency>
      <groupId>org.safere</groupId>
      <artifactId>safere</artifactId>
    </dependency>
    <dependency>
      <groupId>com.google.re2j</groupId>
      <artifactId>re2j</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>
</project>
