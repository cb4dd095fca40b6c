<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.goplex</groupId>
    <artifactId>goplex</artifactId>
    <version>0.1.0</version>
    <relativePath>../..</relativePath>
  </parent>

  <artifactId>goplex-daemon-editors</artifactId>
  <description>The wing for editors: LSP, shared sessions and the extras.</description>

  <dependencies>
    <dependency>
      <groupId>dev.goplex</groupId>
      <artifactId>goplex-daemon-core</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
