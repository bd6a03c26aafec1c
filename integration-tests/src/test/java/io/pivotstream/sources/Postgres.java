package io.pivotstream.sources;

import io.pivotstream.testing.Launched;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.utils.Utils;

/** A real PostgreSQL server on loopback, with logical decoding. */
final class Postgres implements AutoCloseable {
  private static final boolean ROOT = System.getProperty("user.name").equals("root");

  private final Path bin = Installed.postgres().orElseThrow();
  private final Path home = Files.createTempDirectory("pivotstream-postgres");
  private final int port = Launched.freePort();

  Postgres() throws IOException {
    if (ROOT) {
      Files.setOwner(
          home,
          home.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("nobody"));
    }
    server(
        "initdb",
        "--no-sync",
        "--auth=trust",
        "--username=postgres",
        "--encoding=UTF8",
        "--locale=C");
    String options = "-h 127.0.0.1 -p %d -k '' -c wal_level=logical -c fsync=off".formatted(port);
    server("pg_ctl", "start", "--wait", "--log=" + home.resolve("log"), "-o", options);
  }

  int port() {
    return port;
  }

  /** The rows of the last statement, with a bar between their columns. */
  List<String> sql(String statements) {
    return run(List.of(
            bin.resolve("psql"),
            "-XAtq",
            "-v",
            "ON_ERROR_STOP=1",
            "-h",
            "127.0.0.1",
            "-p",
            port,
            "-U",
            "postgres",
            "-c",
            statements))
        .lines()
        .toList();
  }

  @Override
  public void close() throws IOException {
    server("pg_ctl", "stop", "--mode=immediate");
    Utils.delete(home.toFile());
  }

  /** The server refuses to run as root. */
  private void server(String program, String... arguments) {
    List<Object> command = new ArrayList<>();
    if (ROOT) {
      command.addAll(List.of("setpriv", "--reuid=nobody", "--regid=nogroup", "--clear-groups"));
    }
    command.addAll(List.of(bin.resolve(program), "--pgdata=" + home.resolve("data")));
    command.addAll(List.of(arguments));
    run(command);
  }

  private String run(List<Object> command) {
    try (Launched launched = Launched.start(home, Map.of(), command.toArray())) {
      return launched.awaitExit().succeeded().out();
    }
  }
}
