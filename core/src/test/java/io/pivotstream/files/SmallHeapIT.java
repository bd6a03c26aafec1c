package io.pivotstream.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.testing.ChildJvm;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Input that never ends can only be refused, and must be before it fills a 256 MiB heap. */
@Tag("slow")
class SmallHeapIT {
  @Test
  void endlessInputIsRefusedAtItsLimit(@TempDir Path directory) throws Exception {
    List<String> refusals =
        ChildJvm.run(directory, Duration.ofMinutes(3), List.of(SmallHeapIT.class.getName()))
            .lines()
            .toList();

    assertThat(refusals).hasSize(7);
    assertThat(refusals.subList(0, 4)).allMatch(refusal -> refusal.contains("limit of 1 MiB"));
    assertThat(refusals.get(4)).contains("limit of 256 MiB");
    assertThat(refusals.subList(5, 7)).allMatch(refusal -> refusal.contains("limit of 200 times"));
  }

  public static void main(String[] arguments) {
    read("", "x", false);
    read("", "\0", true);
    read("{\"u\":\"", "x", false);
    read("u,v\n1,\"", "x\n", false);
    read("9 9\n2\n1 ", " ", false);
    read("1 2\n", "\n", true);
    read("", "+ ann.lee@example.org anne.lee@example.org\n", true);
  }

  private static void read(String start, String repeated, boolean gzip) {
    byte[] head = start.getBytes(UTF_8);
    byte[] block = repeated.repeat((1 << 20) / repeated.length()).getBytes(UTF_8);
    InputStream endless =
        gzip ? new Endless(Samples.gzip(head), Samples.gzip(block)) : new Endless(head, block);
    try {
      System.out.println(GraphFile.read("g.graph", endless, ReadOptions.DEFAULT).description());
    } catch (InputException e) {
      System.out.println(e.getMessage());
    }
  }

  private static final class Endless extends InputStream {
    private final byte[] repeated;
    private byte[] current;
    private int position;

    Endless(byte[] start, byte[] repeated) {
      this.current = start;
      this.repeated = repeated;
    }

    @Override
    public int read() throws IOException {
      return readNBytes(1)[0] & 0xFF;
    }

    @Override
    public int read(byte[] buffer, int offset, int length) {
      if (position == current.length) {
        current = repeated;
        position = 0;
      }
      int count = Math.min(length, current.length - position);
      System.arraycopy(current, position, buffer, offset, count);
      position += count;
      return count;
    }
  }
}
