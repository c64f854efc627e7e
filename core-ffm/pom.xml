<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.cairn</groupId>
    <artifactId>cairn-parent</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>cairn-core-ffm</artifactId>
  <name>Cairn core</name>
  <description>The ID-to-path codec, and the file system layer under the other modules.</description>
</project>
