<?xml version="1.0" encoding="UTF-8"?>
<!-- For the processes of the fault test, which follows the first file to aim its faults. -->
<configuration>
  <appender name="own" class="ch.qos.logback.core.FileAppender">
    <file>${faults.log}.log</file>
    <encoder>
      <pattern>%d{HH:mm:ss.SSS} %msg%n</pattern>
    </encoder>
  </appender>
  <appender name="libraries" class="ch.qos.logback.core.FileAppender">
    <file>${faults.log}-libraries.log</file>
    <encoder>
      <pattern>%d{HH:mm:ss.SSS} %-5level %logger{0}: %msg%n</pattern>
    </encoder>
  </appender>
  <logger name="io.pivotstream" level="DEBUG" additivity="false">
    <appender-ref ref="own"/>
  </logger>
  <logger name="org.apache.kafka.streams" level="INFO"/>
  <root level="WARN">
    <appender-ref ref="libraries"/>
  </root>
</configuration>
