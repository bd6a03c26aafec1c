package io.pivotstream.input;

import static io.pivotstream.input.Framed.HEADER;
import static org.assertj.core.api.Assertions.assertThat;

import io.pivotstream.schemas.ClusterEvent;
import io.pivotstream.schemas.Label;
import io.pivotstream.schemas.OutputFormat;
import io.pivotstream.schemas.Results;
import java.util.List;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericDatumReader;
import org.apache.avro.io.BinaryDecoder;
import org.apache.avro.io.DecoderFactory;
import org.junit.jupiter.api.Test;

/**
 * {@link Results} writes Avro without Avro's library, so it is checked here, against that library.
 */
class AvroOutputTest {
  @Test
  void avrosOwnReaderReadsOurLabelsAndEvents() throws Exception {
    String id = "é".repeat(100);
    Label moved = new Label(id, "c2", "c1", "r");
    ClusterEvent merged =
        new ClusterEvent("r", ClusterEvent.Type.MERGED, "c2", List.of("c1", "c2"), 70_000);
    ClusterEvent created = new ClusterEvent("r", ClusterEvent.Type.CREATED, "c3", List.of(), 1);

    assertThat(asAvroReads(Results.labelAvroSchema(), Results.write(moved, OutputFormat.AVRO, 1)))
        .isEqualTo("{vertex: " + id + ", cluster: c2, previous: c1, run: r}");
    assertThat(
            asAvroReads(
                Results.labelAvroSchema(),
                Results.write(new Label("a", "c2", null, "r"), OutputFormat.AVRO, 1)))
        .isEqualTo("{vertex: a, cluster: c2, previous: null, run: r}");
    assertThat(asAvroReads(Results.eventAvroSchema(), Results.write(merged, OutputFormat.AVRO, 1)))
        .isEqualTo("{run: r, type: merged, cluster: c2, from: [c1, c2], size: 70000}");
    assertThat(asAvroReads(Results.eventAvroSchema(), Results.write(created, OutputFormat.AVRO, 1)))
        .isEqualTo("{run: r, type: created, cluster: c3, from: [], size: 1}");
    for (OutputFormat format : OutputFormat.values()) {
      assertThat(Results.readLabel(Results.write(moved, format, 1))).isEqualTo(moved);
      assertThat(Results.readEvent(Results.write(merged, format, 1))).isEqualTo(merged);
      assertThat(Results.readEvent(Results.write(created, format, 1))).isEqualTo(created);
    }
  }

  private static String asAvroReads(String schema, byte[] value) throws Exception {
    assertThat(value).startsWith(HEADER);
    BinaryDecoder in =
        DecoderFactory.get()
            .binaryDecoder(value, HEADER.length, value.length - HEADER.length, null);
    Object read = new GenericDatumReader<>(new Schema.Parser().parse(schema)).read(null, in);
    assertThat(in.isEnd()).isTrue();
    return read.toString().replace("\"", "");
  }
}
