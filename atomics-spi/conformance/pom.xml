<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.ringlet</groupId>
    <artifactId>ringlet-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>ringlet-atomics-conformance</artifactId>
  <description>The checks that every atomics provider must pass.</description>

  <properties>
    <module.name>dev.ringlet.atomics.conformance</module.name>
  </properties>

  <dependencies>
    <dependency>
      <groupId>dev.ringlet</groupId>
      <artifactId>ringlet-atomics-api</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.ringlet</groupId>
      <artifactId>ringlet-atomics-cpu</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <!-- Only ConformanceKit needs it, and its users have their own. -->
      <groupId>org.junit.jupiter</groupId>
      <artifactId>junit-jupiter-api</artifactId>
      <scope>provided</scope>
    </dependency>
  </dependencies>
</project>
