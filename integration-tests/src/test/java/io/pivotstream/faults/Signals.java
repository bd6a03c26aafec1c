package io.pivotstream.faults;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.io.Writer;

/** Signals this JVM's children through a waiting shell. Starting one would outlast some phases. */
final class Signals implements AutoCloseable {
  private final Process shell;
  private final Writer commands;
  private final BufferedReader answers;

  Signals() throws IOException {
    shell = new ProcessBuilder("sh").redirectErrorStream(true).start();
    commands = shell.outputWriter();
    answers = shell.inputReader();
  }

  void send(String signal, Process child) {
    assertThat(child.isAlive()).as("process %d is alive", child.pid()).isTrue();
    try {
      commands.write("kill -" + signal + " " + child.pid() + "; echo $?\n");
      commands.flush();
      assertThat(answers.readLine()).isEqualTo("0");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    shell.destroy();
  }
}
