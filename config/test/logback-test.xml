<?xml version="1.0" encoding="UTF-8"?>
<!-- Quiet by default. For more: -Dlog.pivotstream=DEBUG -Dlog.libraries=INFO -->
<configuration>
  <appender name="stderr" class="ch.qos.logback.core.ConsoleAppender">
    <target>System.err</target>
    <encoder>
      <pattern>%d{HH:mm:ss.SSS} %-5level [%thread] %logger{0}: %msg%n</pattern>
    </encoder>
  </appender>
  <logger name="io.pivotstream" level="${log.pivotstream:-WARN}"/>
  <root level="${log.libraries:-ERROR}">
    <appender-ref ref="stderr"/>
  </root>
</configuration>
