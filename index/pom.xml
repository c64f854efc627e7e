<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.cairn</groupId>
    <artifactId>cairn-parent</artifactId>
    <version>0.3.0</version>
  </parent>

  <artifactId>cairn-index</artifactId>
  <name>Cairn indexes</name>
  <description>Crash-safe, off-heap indexes of the objects and files on a disk.</description>

  <dependencies>
    <dependency>
      <groupId>dev.cairn</groupId>
      <artifactId>cairn-core-ffm</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-annotations</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-core</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.datatype</groupId>
      <artifactId>jackson-datatype-jdk8</artifactId>
    </dependency>
    <dependency>
      <groupId>com.fasterxml.jackson.datatype</groupId>
      <artifactId>jackson-datatype-jsr310</artifactId>
    </dependency>
    <dependency>
      <groupId>org.agrona</groupId>
      <artifactId>agrona</artifactId>
    </dependency>
  </dependencies>

  <profiles>
    <profile>
      <!-- Races the table and the gate under jcstress: mvn -Pstress -DskipTests test -pl index -am -->
      <id>stress</id>
      <properties>
        <jcstress.version>0.16</jcstress.version>
        <stress.directory>${project.build.directory}/stress</stress.directory>
        <stress.lint/>
        <!-- With -sc true, each actor is also compiled in every way, which takes several times as many forks. -->
        <stress.options>-sc false -iters 1 -time 5000</stress.options>
      </properties>
      <dependencies>
        <dependency>
          <groupId>org.openjdk.jcstress</groupId>
          <artifactId>jcstress-core</artifactId>
          <version>${jcstress.version}</version>
          <scope>test</scope>
        </dependency>
      </dependencies>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <executions>
              <execution>
                <!-- Apart from the tests' classes, so that a later build without jcstress does not meet these. -->
                <id>stress-compile</id>
                <goals>
                  <goal>testCompile</goal>
                </goals>
                <configuration>
                  <compileSourceRoots>
                    <root>${project.basedir}/src/stress/java</root>
                  </compileSourceRoots>
                  <outputDirectory>${stress.directory}/classes</outputDirectory>
                  <generatedTestSourcesDirectory>${stress.directory}/generated-sources</generatedTestSourcesDirectory>
                  <annotationProcessorPaths combine.children="append">
                    <path>
                      <groupId>org.openjdk.jcstress</groupId>
                      <artifactId>jcstress-core</artifactId>
                      <version>${jcstress.version}</version>
                    </path>
                  </annotationProcessorPaths>
                  <compilerArgs combine.children="append">
                    <!-- The processor does not claim all of its annotations. -->
                    <arg>-Xlint:-processing</arg>
                    <arg>${stress.lint}</arg>
                  </compilerArgs>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <executions>
              <execution>
                <id>stress</id>
                <phase>test</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <executable>java</executable>
                  <workingDirectory>${stress.directory}</workingDirectory>
                  <classpathScope>test</classpathScope>
                  <!-- Short strides keep the actors in step, and bound the pages that are in use at once. -->
                  <commandlineArgs>
                    --enable-native-access=ALL-UNNAMED -cp classes${path.separator}%classpath org.openjdk.jcstress.Main
                    -c 2 -f 1 -fsm 1 -hs 128 -strideSize 4 -strideCount 16 ${stress.options}
                    -jvmArgs "-XX:+UseSerialGC --enable-native-access=ALL-UNNAMED --add-opens=java.base/jdk.internal.misc=ALL-UNNAMED"
                  </commandlineArgs>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
    <profile>
      <!-- Extends the parent's profile of this name to the stress sources. -->
      <id>lint</id>
      <properties>
        <stress.lint>${errorprone.options} -Xep:NullAway:OFF</stress.lint>
      </properties>
    </profile>
  </profiles>
</project>
