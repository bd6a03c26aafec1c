<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.pivotstream</groupId>
    <artifactId>pivotstream</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>pivotstream-schemas</artifactId>
  <description>The messages on pivotstream's topics: records, serdes and JSON Schemas.</description>

  <dependencies>
    <dependency>
      <groupId>com.fasterxml.jackson.core</groupId>
      <artifactId>jackson-databind</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.kafka</groupId>
      <artifactId>kafka-clients</artifactId>
    </dependency>
  </dependencies>

  <build>
    <resources>
      <resource>
        <directory>json</directory>
        <targetPath>io/pivotstream/schemas</targetPath>
      </resource>
    </resources>
  </build>
</project>
