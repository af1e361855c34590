<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <groupId>io.binrank</groupId>
  <artifactId>binrank</artifactId>
  <version>0.3.0</version>
  <name>binrank</name>
  <description>Rank tests for grouped data, on Apache Spark</description>
  <licenses>
    <license><name>Apache-2.0</name></license>
  </licenses>

  <properties>
    <project.build.sourceEncoding>UTF-8</project.build.sourceEncoding>
    <project.build.outputTimestamp>2026-01-01T00:00:00Z</project.build.outputTimestamp>
    <maven.compiler.release>17</maven.compiler.release>
    <classes.folder>classes</classes.folder>
    <spark.version>3.5.10</spark.version>
    <hadoop.version>3.5.0</hadoop.version>
    <jmh.version>1.37</jmh.version>
    <!-- Quick tests end before the optimising compiler repays its work. The simulations need it. -->
    <test.jit.level>1</test.jit.level>
    <test.slow>slow</test.slow>
    <test.cluster>cluster</test.cluster>
    <test.excluded>${test.slow},${test.cluster}</test.excluded>
  </properties>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>org.junit</groupId><artifactId>junit-bom</artifactId><version>5.14.5</version>
        <type>pom</type><scope>import</scope>
      </dependency>
      <!-- Spark 3.5 brings Hadoop 3.3, which cannot start on Java 24 or later. LinkageIT checks that the jar still fits that one. -->
      <dependency><groupId>org.apache.hadoop</groupId><artifactId>hadoop-client-api</artifactId><version>${hadoop.version}</version></dependency>
      <dependency><groupId>org.apache.hadoop</groupId><artifactId>hadoop-client-runtime</artifactId><version>${hadoop.version}</version></dependency>
    </dependencies>
  </dependencyManagement>

  <dependencies>
    <dependency>
      <groupId>org.apache.spark</groupId><artifactId>spark-sql_2.12</artifactId><version>${spark.version}</version>
      <scope>provided</scope>
    </dependency>

    <dependency><groupId>org.jspecify</groupId><artifactId>jspecify</artifactId><version>1.0.1</version></dependency>
    <dependency><groupId>org.apache.commons</groupId><artifactId>commons-rng-core</artifactId><version>1.7</version></dependency>
    <dependency><groupId>org.apache.commons</groupId><artifactId>commons-rng-sampling</artifactId><version>1.7</version></dependency>
    <dependency><groupId>org.apache.commons</groupId><artifactId>commons-numbers-gamma</artifactId><version>1.3</version></dependency>
    <dependency><groupId>org.apache.commons</groupId><artifactId>commons-numbers-combinatorics</artifactId><version>1.3</version></dependency>
    <dependency><groupId>org.apache.commons</groupId><artifactId>commons-statistics-distribution</artifactId><version>1.3</version></dependency>
    <dependency><groupId>org.apache.commons</groupId><artifactId>commons-math3</artifactId><version>3.6.1</version></dependency>
    <dependency><groupId>info.picocli</groupId><artifactId>picocli</artifactId><version>4.7.7</version></dependency>
    <dependency><groupId>com.typesafe</groupId><artifactId>config</artifactId><version>1.4.10</version></dependency>
    <dependency><groupId>com.google.code.gson</groupId><artifactId>gson</artifactId><version>2.13.2</version></dependency>
    <dependency>
      <groupId>de.siegmar</groupId>
      <artifactId>fastcsv</artifactId>
      <version>4.4.0</version>
    </dependency>
    <dependency>
      <groupId>ch.randelshofer</groupId>
      <artifactId>fastdoubleparser</artifactId>
      <version>2.0.1</version>
    </dependency>
    <dependency>
      <groupId>com.samskivert</groupId>
      <artifactId>jmustache</artifactId>
      <version>1.16</version>
    </dependency>
    <dependency><groupId>com.fasterxml</groupId><artifactId>aalto-xml</artifactId><version>1.4.0</version></dependency>
    <!-- These three are newer than Spark's, and are relocated. -->
    <dependency><groupId>org.apache.commons</groupId><artifactId>commons-compress</artifactId><version>1.28.0</version></dependency>
    <dependency><groupId>commons-io</groupId><artifactId>commons-io</artifactId><version>2.22.0</version></dependency>
    <dependency><groupId>org.apache.commons</groupId><artifactId>commons-lang3</artifactId><version>3.20.0</version></dependency>

    <dependency><groupId>org.junit.jupiter</groupId><artifactId>junit-jupiter</artifactId><scope>test</scope></dependency>
    <dependency><groupId>org.assertj</groupId><artifactId>assertj-core</artifactId><version>3.27.7</version><scope>test</scope></dependency>
    <dependency><groupId>net.jqwik</groupId><artifactId>jqwik</artifactId><version>1.9.3</version><scope>test</scope></dependency>
    <dependency><groupId>com.tngtech.archunit</groupId><artifactId>archunit</artifactId><version>1.5.1</version><scope>test</scope></dependency>
    <dependency><groupId>org.dhatim</groupId><artifactId>fastexcel</artifactId><version>0.20.2</version><scope>test</scope></dependency>
    <dependency>
      <groupId>com.github.erosb</groupId>
      <artifactId>everit-json-schema</artifactId>
      <version>1.14.6</version>
      <scope>test</scope>
    </dependency>
    <dependency><groupId>com.h2database</groupId><artifactId>h2</artifactId><version>2.4.240</version><scope>test</scope></dependency>
    <dependency><groupId>org.openjdk.jmh</groupId><artifactId>jmh-core</artifactId><version>${jmh.version}</version><scope>test</scope></dependency>
  </dependencies>

  <build>
    <finalName>binrank</finalName>
    <outputDirectory>${project.build.directory}/${classes.folder}</outputDirectory>
    <resources>
      <resource><directory>src/main/resources</directory></resource>
      <resource>
        <directory>docs</directory>
        <includes><include>result.schema.json</include></includes>
        <targetPath>io/binrank</targetPath>
      </resource>
    </resources>
    <plugins>
      <plugin><artifactId>maven-install-plugin</artifactId><version>3.2.0</version></plugin>
      <plugin><artifactId>maven-resources-plugin</artifactId><version>3.5.0</version></plugin>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <version>3.14.1</version>
        <executions>
          <execution>
            <id>default-compile</id>
            <configuration><excludes><exclude>io/binrank/cli/Main.java</exclude></excludes></configuration>
          </execution>
          <execution>
            <!-- Any Java can load the entry point, which then says if that Java is too old. -->
            <id>entry-point</id>
            <goals><goal>compile</goal></goals>
            <configuration>
              <release>8</release>
              <includes><include>io/binrank/cli/Main.java</include></includes>
              <implicit>none</implicit>
            </configuration>
          </execution>
          <execution>
            <id>default-testCompile</id>
            <configuration>
              <compilerArgs combine.self="override"/>
              <annotationProcessorPaths combine.self="override">
                <path><groupId>org.openjdk.jmh</groupId><artifactId>jmh-generator-annprocess</artifactId><version>${jmh.version}</version></path>
              </annotationProcessorPaths>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-surefire-plugin</artifactId>
        <version>3.5.4</version>
        <configuration>
          <forkCount>2</forkCount>
          <argLine>-Xmx2g -XX:+UseParallelGC -XX:TieredStopAtLevel=${test.jit.level} @conf/jvm.options -Dlog4j2.configurationFile=conf/log4j2.properties</argLine>
          <excludedGroups>${test.excluded}</excludedGroups>
          <excludes><exclude>**/jmh_generated/**</exclude></excludes>
          <environmentVariables><SPARK_LOCAL_IP>127.0.0.1</SPARK_LOCAL_IP></environmentVariables>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <version>3.5.1</version>
        <configuration>
          <!-- Shading replaces the jar, so it must never be taken for up to date. -->
          <forceCreation>true</forceCreation>
          <archive>
            <manifest>
              <mainClass>io.binrank.cli.Main</mainClass>
              <addDefaultImplementationEntries>true</addDefaultImplementationEntries>
            </manifest>
          </archive>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <version>3.6.2</version>
        <executions>
          <execution>
            <goals><goal>shade</goal></goals>
            <configuration>
              <!-- Anywhere else, it would move the base folder of the later plugins. -->
              <dependencyReducedPomLocation>${project.basedir}/.reduced-pom.xml</dependencyReducedPomLocation>
              <artifactSet>
                <excludes>
                  <exclude>org.jspecify:*</exclude>
                  <exclude>com.google.errorprone:*</exclude>
                </excludes>
              </artifactSet>
              <!-- Whatever a cluster or a caller may hold in another version moves out of its way. -->
              <relocations>
                <relocation><pattern>com.google.gson</pattern><shadedPattern>io.binrank.shaded.gson</shadedPattern></relocation>
                <relocation><pattern>com.typesafe.config</pattern><shadedPattern>io.binrank.shaded.config</shadedPattern></relocation>
                <relocation><pattern>picocli</pattern><shadedPattern>io.binrank.shaded.picocli</shadedPattern></relocation>
                <relocation><pattern>ch.randelshofer.fastdoubleparser</pattern><shadedPattern>io.binrank.shaded.fastdoubleparser</shadedPattern></relocation>
                <relocation><pattern>de.siegmar.fastcsv</pattern><shadedPattern>io.binrank.shaded.fastcsv</shadedPattern></relocation>
                <relocation><pattern>com.samskivert.mustache</pattern><shadedPattern>io.binrank.shaded.mustache</shadedPattern></relocation>
                <relocation><pattern>org.apache.commons.math3</pattern><shadedPattern>io.binrank.shaded.math3</shadedPattern></relocation>
                <relocation><pattern>org.apache.commons.rng</pattern><shadedPattern>io.binrank.shaded.rng</shadedPattern></relocation>
                <relocation><pattern>org.apache.commons.numbers</pattern><shadedPattern>io.binrank.shaded.numbers</shadedPattern></relocation>
                <relocation><pattern>org.apache.commons.statistics</pattern><shadedPattern>io.binrank.shaded.statistics</shadedPattern></relocation>
                <relocation><pattern>org.apache.commons.compress</pattern><shadedPattern>io.binrank.shaded.compress</shadedPattern></relocation>
                <relocation><pattern>org.apache.commons.io</pattern><shadedPattern>io.binrank.shaded.io</shadedPattern></relocation>
                <relocation><pattern>org.apache.commons.lang3</pattern><shadedPattern>io.binrank.shaded.lang3</shadedPattern></relocation>
                <relocation><pattern>org.apache.commons.codec</pattern><shadedPattern>io.binrank.shaded.codec</shadedPattern></relocation>
                <relocation><pattern>com.fasterxml.aalto</pattern><shadedPattern>io.binrank.shaded.aalto</shadedPattern></relocation>
                <relocation><pattern>org.codehaus.stax2</pattern><shadedPattern>io.binrank.shaded.stax2</shadedPattern></relocation>
              </relocations>
              <filters>
                <filter>
                  <artifact>*:*</artifact>
                  <excludes>
                    <exclude>**/module-info.class</exclude>
                    <exclude>META-INF/MANIFEST.MF</exclude>
                    <!-- These would make the bundled parser the XML parser of the whole JVM. -->
                    <exclude>META-INF/services/javax.xml.*</exclude>
                  </excludes>
                </filter>
              </filters>
              <transformers>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
                  <mainClass>io.binrank.cli.Main</mainClass>
                  <manifestEntries><Implementation-Version>${project.version}</Implementation-Version></manifestEntries>
                </transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ServicesResourceTransformer"/>
                <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer"><resource>META-INF/LICENSE</resource></transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer"><resource>META-INF/NOTICE</resource></transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer"><resource>META-INF/LICENSE.txt</resource></transformer>
                <transformer implementation="org.apache.maven.plugins.shade.resource.AppendingTransformer"><resource>META-INF/NOTICE.txt</resource></transformer>
              </transformers>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <version>3.11.0</version>
        <executions>
          <execution>
            <!-- Spark for local mode, laid out as a SPARK_HOME. -->
            <id>local-spark</id>
            <phase>package</phase>
            <goals><goal>copy-dependencies</goal></goals>
            <configuration>
              <includeScope>compile</includeScope>
              <excludeArtifactIds>aalto-xml</excludeArtifactIds>
              <excludeGroupIds>ch.randelshofer,com.samskivert,com.typesafe,de.siegmar,info.picocli,org.jspecify,org.rocksdb</excludeGroupIds>
              <outputDirectory>${project.build.directory}/spark/jars</outputDirectory>
              <silent>true</silent>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <version>3.5.4</version>
        <executions>
          <execution><goals><goal>integration-test</goal><goal>verify</goal></goals></execution>
        </executions>
        <configuration>
          <classesDirectory>${project.build.outputDirectory}</classesDirectory>
          <argLine>-Xmx2g -XX:+UseParallelGC @conf/jvm.options -Dlog4j2.configurationFile=conf/log4j2.properties</argLine>
          <environmentVariables>
            <SPARK_LOCAL_IP>127.0.0.1</SPARK_LOCAL_IP>
            <AWS_EC2_METADATA_DISABLED>true</AWS_EC2_METADATA_DISABLED>
          </environmentVariables>
          <systemPropertyVariables>
            <binrank.version>${project.version}</binrank.version>
            <binrank.repository>${settings.localRepository}</binrank.repository>
          </systemPropertyVariables>
          <excludedGroups>${test.excluded}</excludedGroups>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <!-- On unless -Dquick: formatter, linter, Error Prone and NullAway. -->
      <id>checks</id>
      <activation><property><name>!quick</name></property></activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-enforcer-plugin</artifactId>
            <version>3.6.2</version>
            <executions><execution><goals><goal>enforce</goal></goals></execution></executions>
            <configuration>
              <rules>
                <requireJavaVersion>
                  <version>17</version>
                  <message>Java ${java.specification.version} is too old. Install Java 17 or later, or set JAVA_HOME to it.</message>
                </requireJavaVersion>
              </rules>
            </configuration>
          </plugin>
          <plugin>
            <artifactId>maven-compiler-plugin</artifactId>
            <configuration>
              <compilerArgs>
                <!-- Records hold numeric arrays for speed, and ordinals travel only between copies of one jar.
                     InvalidBlockTag does not know Javadoc's @hidden; doclint checks the API's tags. -->
                <arg>-Werror</arg>
                <arg>-Xlint:all,-processing,-path,-classfile,-options,-serial</arg>
                <arg>-XDcompilePolicy=simple</arg>
                <arg>--should-stop=ifError=FLOW</arg>
                <arg>-Xplugin:ErrorProne -Xep:NullAway:ERROR -XepOpt:NullAway:OnlyNullMarked=true -Xep:ArrayRecordComponent:OFF -Xep:EnumOrdinal:OFF -Xep:InvalidBlockTag:OFF</arg>
              </compilerArgs>
              <annotationProcessorPaths>
                <path><groupId>com.google.errorprone</groupId><artifactId>error_prone_core</artifactId><version>2.42.0</version></path>
                <path><groupId>com.uber.nullaway</groupId><artifactId>nullaway</artifactId><version>0.13.2</version></path>
              </annotationProcessorPaths>
            </configuration>
          </plugin>
          <plugin>
            <groupId>com.diffplug.spotless</groupId>
            <artifactId>spotless-maven-plugin</artifactId>
            <version>3.11.0</version>
            <configuration>
              <java>
                <palantirJavaFormat><version>2.103.0</version></palantirJavaFormat>
              </java>
            </configuration>
            <executions>
              <execution><phase>validate</phase><goals><goal>check</goal></goals></execution>
            </executions>
          </plugin>
          <plugin>
            <!-- Fails on a source or binary break of a release's API. scripts/freeze-release makes the baseline. -->
            <groupId>com.github.siom79.japicmp</groupId>
            <artifactId>japicmp-maven-plugin</artifactId>
            <version>0.27.0</version>
            <executions>
              <execution>
                <id>api-0.1.0</id>
                <phase>package</phase>
                <goals><goal>cmp</goal></goals>
                <configuration>
                  <oldVersion><file><path>${project.basedir}/src/test/releases/0.1.0/api.jar</path></file></oldVersion>
                </configuration>
              </execution>
              <execution>
                <id>api-0.2.0</id>
                <phase>package</phase>
                <goals><goal>cmp</goal></goals>
                <configuration>
                  <oldVersion><file><path>${project.basedir}/src/test/releases/0.2.0/api.jar</path></file></oldVersion>
                </configuration>
              </execution>
            </executions>
            <configuration>
              <newVersion><file><path>${project.build.directory}/${project.build.finalName}.jar</path></file></newVersion>
              <parameter>
                <breakBuildOnSourceIncompatibleModifications>true</breakBuildOnSourceIncompatibleModifications>
                <breakBuildOnBinaryIncompatibleModifications>true</breakBuildOnBinaryIncompatibleModifications>
                <ignoreMissingOldVersion>false</ignoreMissingOldVersion>
                <onlyModified>true</onlyModified>
                <excludes>
                  <exclude>@io.binrank.Internal</exclude>
                  <exclude>io.binrank.internal</exclude>
                  <exclude>io.binrank.shaded</exclude>
                </excludes>
                <!-- The baseline holds the API alone, without the internal interface that CountTable implemented. -->
                <ignoreMissingClassesByRegularExpressions>
                  <ignoreMissingClassesByRegularExpression>io\.binrank\.table\.OrderedCounts</ignoreMissingClassesByRegularExpression>
                </ignoreMissingClassesByRegularExpressions>
              </parameter>
            </configuration>
          </plugin>
          <plugin>
            <artifactId>maven-checkstyle-plugin</artifactId>
            <version>3.6.0</version>
            <dependencies>
              <dependency><groupId>com.puppycrawl.tools</groupId><artifactId>checkstyle</artifactId><version>12.3.1</version></dependency>
            </dependencies>
            <configuration>
              <configLocation>.mvn/checkstyle.xml</configLocation>
              <includeTestSourceDirectory>true</includeTestSourceDirectory>
              <sourceDirectories><directory>src/main/java</directory></sourceDirectories>
              <testSourceDirectories><directory>src/test/java</directory></testSourceDirectories>
            </configuration>
            <executions>
              <execution><phase>validate</phase><goals><goal>check</goal></goals></execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
    <profile>
      <!-- On unless -Dquick: the sources, the Javadoc and the archive. -->
      <id>artifacts</id>
      <activation><property><name>!quick</name></property></activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-source-plugin</artifactId>
            <version>3.4.0</version>
            <executions><execution><goals><goal>jar-no-fork</goal></goals></execution></executions>
          </plugin>
          <plugin>
            <artifactId>maven-javadoc-plugin</artifactId>
            <version>3.12.0</version>
            <executions><execution><goals><goal>jar</goal></goals></execution></executions>
            <configuration>
              <doclint>all,-missing</doclint>
              <quiet>true</quiet>
              <excludePackageNames>io.binrank.internal:io.binrank.internal.*</excludePackageNames>
            </configuration>
          </plugin>
          <plugin>
            <artifactId>maven-assembly-plugin</artifactId>
            <version>3.8.0</version>
            <executions><execution><phase>package</phase><goals><goal>single</goal></goals></execution></executions>
            <configuration>
              <descriptors><descriptor>src/assembly/archive.xml</descriptor></descriptors>
              <finalName>binrank-${project.version}</finalName>
              <attach>false</attach>
              <recompressZippedFiles>false</recompressZippedFiles>
            </configuration>
          </plugin>
        </plugins>
      </build>
    </profile>
    <profile>
      <!-- The launcher's build. Its classes go aside, so that a later checked build does not take them for checked. -->
      <id>quick</id>
      <activation><property><name>quick</name></property></activation>
      <properties>
        <classes.folder>quick-classes</classes.folder>
        <maven.test.skip>true</maven.test.skip>
      </properties>
    </profile>
    <profile>
      <!-- Adds the simulations and large inputs that are tagged "slow". -->
      <id>slow</id>
      <properties><test.slow>none</test.slow><test.jit.level>4</test.jit.level></properties>
    </profile>
    <profile>
      <!-- Adds the tests on Spark 4, table formats, and the servers that scripts/cluster starts. -->
      <id>cluster</id>
      <properties><test.cluster>none</test.cluster></properties>
    </profile>
    <profile>
      <!-- For scripts/benchmark: the peer that also makes the data. -->
      <id>benchmark</id>
      <dependencies>
        <dependency><groupId>org.duckdb</groupId><artifactId>duckdb_jdbc</artifactId><version>1.5.6.0</version><scope>test</scope></dependency>
      </dependencies>
    </profile>
  </profiles>
</project>
