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

  <artifactId>goplex-proxy-bridge</artifactId>
  <description>Finds or starts the daemon, and relays a client's stdio to it. It uses no library.</description>

  <dependencies>
    <dependency>
      <groupId>dev.goplex</groupId>
      <artifactId>goplex-proxy-wire</artifactId>
      <version>${project.version}</version>
    </dependency>
  </dependencies>
</project>
