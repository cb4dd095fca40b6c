<?xml version="1.0" encoding="UTF-8"?>
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>product</id>
  <formats>
    <format>dir</format>
    <format>tar.gz</format>
  </formats>

  <files>
    <file>
      <source>${project.basedir}/../scripts/launcher</source>
      <outputDirectory>bin</outputDirectory>
      <destName>goplex</destName>
      <fileMode>0755</fileMode>
    </file>
    <file>
      <source>${project.basedir}/../scripts/launcher</source>
      <outputDirectory>bin</outputDirectory>
      <destName>gopls-mcp-proxy</destName>
      <fileMode>0755</fileMode>
    </file>
    <file>
      <source>${project.basedir}/../scripts/launcher</source>
      <outputDirectory>bin</outputDirectory>
      <destName>goplex-lsp</destName>
      <fileMode>0755</fileMode>
    </file>
    <file>
      <source>${project.basedir}/../scripts/archive</source>
      <outputDirectory>libexec</outputDirectory>
      <fileMode>0755</fileMode>
    </file>
    <file>
      <source>${project.basedir}/../scripts/install</source>
      <outputDirectory>libexec</outputDirectory>
      <fileMode>0755</fileMode>
    </file>
    <file>
      <source>${project.basedir}/src/assembly/bridge.options</source>
      <outputDirectory>lib</outputDirectory>
      <fileMode>0644</fileMode>
    </file>
    <file>
      <source>${project.basedir}/src/assembly/daemon.options</source>
      <outputDirectory>lib</outputDirectory>
      <fileMode>0644</fileMode>
    </file>
    <file>
      <source>${project.basedir}/../LICENSE</source>
      <fileMode>0644</fileMode>
    </file>
  </files>

  <fileSets>
    <fileSet>
      <directory>${project.basedir}/../scripts/windows</directory>
      <outputDirectory>bin</outputDirectory>
      <lineEnding>crlf</lineEnding>
      <fileMode>0644</fileMode>
    </fileSet>
  </fileSets>

  <dependencySets>
    <dependencySet>
      <outputDirectory>lib</outputDirectory>
      <outputFileNameMapping>${artifact.artifactId}.${artifact.extension}</outputFileNameMapping>
      <scope>runtime</scope>
      <!-- goplex-proxy.jar holds these. -->
      <excludes>
        <exclude>dev.goplex:goplex-proxy-*</exclude>
      </excludes>
      <useProjectArtifact>false</useProjectArtifact>
      <fileMode>0644</fileMode>
    </dependencySet>
  </dependencySets>
</assembly>
