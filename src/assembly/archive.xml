<?xml version="1.0" encoding="UTF-8"?>
<!-- What runs without Maven: the launcher, the jar, Spark for local mode, and the jobs and the manual. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <id>bin</id>
  <formats><format>zip</format></formats>
  <files>
    <file><source>scripts/binrank</source><outputDirectory>scripts</outputDirectory><fileMode>0755</fileMode></file>
    <file><source>${project.build.directory}/binrank.jar</source><outputDirectory>lib</outputDirectory></file>
    <file><source>README.md</source></file>
    <file><source>LICENSE</source></file>
  </files>
  <fileSets>
    <fileSet><directory>${project.build.directory}/spark/jars</directory><outputDirectory>lib/spark/jars</outputDirectory></fileSet>
    <fileSet><directory>conf</directory></fileSet>
    <fileSet><directory>docs</directory></fileSet>
    <fileSet><directory>jobs</directory></fileSet>
  </fileSets>
</assembly>
