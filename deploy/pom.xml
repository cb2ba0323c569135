<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>dev.ringlet</groupId>
    <artifactId>ringlet-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
    <relativePath>../pom.xml</relativePath>
  </parent>

  <artifactId>ringlet-deploy</artifactId>
  <description>The deployment file, its checks, the supervisor and the ringlet command.</description>

  <dependencies>
    <dependency>
      <groupId>dev.ringlet</groupId>
      <artifactId>ringlet-core</artifactId>
    </dependency>
    <dependency>
      <groupId>dev.ringlet</groupId>
      <artifactId>ringlet-codegen</artifactId>
      <scope>provided</scope>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
    </dependency>
    <dependency>
      <groupId>org.snakeyaml</groupId>
      <artifactId>snakeyaml-engine</artifactId>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
    </dependency>
    <!-- The command has them all. An application that embeds Ringlet adds those that it uses. -->
    <dependency>
      <groupId>dev.ringlet</groupId>
      <artifactId>ringlet-atomics-conformance</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>dev.ringlet</groupId>
      <artifactId>ringlet-atomics-jni</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>dev.ringlet</groupId>
      <artifactId>ringlet-atomics-mmio</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>dev.ringlet</groupId>
      <artifactId>ringlet-atomics-sync</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>dev.ringlet</groupId>
      <artifactId>ringlet-netty</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>dev.ringlet</groupId>
      <artifactId>ringlet-aeron</artifactId>
      <optional>true</optional>
    </dependency>
    <dependency>
      <groupId>dev.ringlet</groupId>
      <artifactId>ringlet-journal</artifactId>
      <optional>true</optional>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <annotationProcessorPaths combine.children="append">
            <path>
              <groupId>dev.ringlet</groupId>
              <artifactId>ringlet-codegen</artifactId>
              <version>${project.version}</version>
            </path>
          </annotationProcessorPaths>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
