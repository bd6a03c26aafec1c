package io.pivotstream.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.pivotstream.schemas.Rule;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.Util;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** DuckDB, which shares no code with the reader, writes each table as Parquet and as CSV. */
class ParquetIT {
  private static final ReadOptions WEIGHTED = ReadOptions.DEFAULT.withScoreUse(ScoreUse.WEIGH);

  /** Three row groups, with a null score in every seventh row. */
  private static final String PAIRS =
      """
      SELECT repeat('name ', i %% 40) AS name_l, %s AS unique_id_l, [i] AS tags, %s AS unique_id_r,
        CASE WHEN i %% 7 > 0 THEN (hash(i) %% 1001 / 1000)::%s END AS match_probability
      FROM (SELECT i, (hash(i, 1) %% 3000)::INT AS a, (hash(i, 2) %% 3000)::INT AS b FROM range(5000) t(i))
      """;

  private static Connection duckDb;

  @TempDir Path directory;

  @BeforeAll
  static void connect() throws SQLException {
    duckDb = DriverManager.getConnection("jdbc:duckdb:");
    execute("SET autoinstall_known_extensions = false");
  }

  @AfterAll
  static void disconnect() throws SQLException {
    duckDb.close();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          snappy       | V1 | ?::BIGINT - 5                        | DOUBLE
          zstd         | V1 | concat('Zoë "', ?, '", x')           | DOUBLE
          zstd         | V2 | ?::BIGINT * 1000000007               | FLOAT
          snappy       | V2 | concat('r', ?)                       | DECIMAL(4,3)
          gzip         | V2 | ? % 100                              | INT
          gzip         | V1 | ?::UINTEGER + 4000000000             | DECIMAL(30,3)
          lz4_raw      | V2 | ?::UBIGINT + 18000000000000000000::UBIGINT | DOUBLE
          uncompressed | V1 | md5(?::VARCHAR)::UUID                | VARCHAR
          snappy       | V1 | (? % 50)::DOUBLE * 1000000           | DOUBLE
          zstd         | V2 | (? + 7)::DECIMAL(38,0)               | BOOLEAN
          """)
  void aTableEqualsItsCsv(String codec, String version, String id, String score) throws Exception {
    String query = PAIRS.formatted(id.replace("?", "a"), id.replace("?", "b"), score);
    Path parquet =
        copy(
            query,
            "t.parquet",
            "ROW_GROUP_SIZE 2048, COMPRESSION %s, PARQUET_VERSION %s".formatted(codec, version));
    Path csv = copy(query, "t.csv", "HEADER");

    assertThat(footer(parquet).getRow_groups()).hasSize(3);
    for (ReadOptions options : List.of(ReadOptions.DEFAULT, WEIGHTED)) {
      assertThat(Samples.edges(GraphFile.read(parquet, options)))
          .hasSizeGreaterThan(500)
          .isEqualTo(Samples.edges(GraphFile.read(csv, options)));
    }
  }

  @Test
  void aFolderAndAPipeEqualTheFile() throws Exception {
    Files.createDirectory(directory.resolve("parts"));
    String query = PAIRS.formatted("a", "b", "DOUBLE");
    copy(query + " LIMIT 0", "parts/part-0.snappy.parquet", "FORMAT parquet");
    copy(query + " WHERE i < 10", "parts/part-1.snappy.parquet", "FORMAT parquet");
    copy(
        "SELECT unique_id_r, * EXCLUDE unique_id_r FROM (" + query + " WHERE i >= 10)",
        "parts/part-2.snappy.parquet",
        "FORMAT parquet");
    Path whole = copy(query, "t.parquet", "FORMAT parquet");
    List<String> edges = Samples.edges(GraphFile.read(whole, WEIGHTED));

    assertThat(Samples.edges(GraphFile.read(directory.resolve("parts"), WEIGHTED)))
        .isEqualTo(edges);
    assertThat(Samples.edges(Samples.read(Samples.gzip(Files.readAllBytes(whole)), "--weighted")))
        .isEqualTo(edges);
  }

  @Test
  void nestedFieldsAndVerdictsAreFoundAsInOtherTables() throws Exception {
    Path file =
        copy(
            "SELECT {'id': i, 'name': 'x'} AS src, {'id': i + 10, 'name': 'y'} AS dst, i = 1 AS is_match FROM range(3) t(i)",
            "t.parquet",
            "FORMAT parquet");

    GraphFile graph = GraphFile.read(file, ReadOptions.DEFAULT);

    assertThat(Samples.edges(graph)).containsExactly("1~11");
    assertThat(graph.notices()).contains("Ignored columns \"src.name\" and \"dst.name\".");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          SELECT i AS u, nullif(i, 2) AS v FROM range(4) t(i) | t.parquet:3: expected two ids, found one
          SELECT 1 AS u, [2, 3] AS v                          | does not hold one number or text to a row
          SELECT 1 AS u, '\\xFF'::BLOB AS v                   | t.parquet:1: column "v" holds bytes that are not UTF-8
          SELECT 1 AS u, repeat('x', 2000) AS v               | limit of 1,024 bytes
          SELECT 1 AS u                                       | the table has only 1 column
          """)
  void whatIsNoPairIsRefused(String query, String refusal) throws Exception {
    Path file = copy(query, "t.parquet", "FORMAT parquet");

    assertThatThrownBy(() -> GraphFile.read(file, ReadOptions.DEFAULT))
        .hasMessageContaining(refusal);
  }

  @Test
  void columnsThatAreNotNeededMayBeDamaged() throws Exception {
    Path file = copy(PAIRS.formatted("a", "b", "DOUBLE"), "t.parquet", "FORMAT parquet");
    List<String> edges = Samples.edges(GraphFile.read(file, WEIGHTED));
    FileMetaData footer = footer(file);
    byte[] bytes = Files.readAllBytes(file);

    wipe(bytes, footer, 0);
    wipe(bytes, footer, 2);
    assertThat(Samples.edges(Samples.read(bytes, "--weighted"))).isEqualTo(edges);
    wipe(bytes, footer, 4);
    assertThat(Samples.refusal(bytes, "")).contains("damaged in column \"match_probability\"");
  }

  @Test
  void aDamagedVerdictIsNotPassedOver() throws Exception {
    Path file =
        copy(
            "SELECT i AS u, i + 9 AS v, i % 2 AS label FROM range(4) t(i)",
            "t.parquet", "FORMAT parquet");
    byte[] bytes = Files.readAllBytes(file);

    wipe(bytes, footer(file), 2);

    assertThat(Samples.refusal(bytes, "")).contains("damaged in column \"label\"");
  }

  @Test
  void aFileThatIsCutShortOrClaimsTooMuchIsRefused() throws Exception {
    Path file = copy("SELECT 1 AS u, 2 AS v", "t.parquet", "FORMAT parquet");
    byte[] bytes = Files.readAllBytes(file);
    FileMetaData footer = footer(file);
    footer.getRow_groups().get(0).setNum_rows(1_000_000_000);
    ByteArrayOutputStream bomb = new ByteArrayOutputStream();
    bomb.write(bytes, 0, bytes.length - 8 - footerLength(bytes));
    int start = bomb.size();
    Util.writeFileMetaData(footer, bomb);
    bomb.write(
        ByteBuffer.allocate(4).order(ByteOrder.LITTLE_ENDIAN).putInt(bomb.size() - start).array());
    bomb.write(bytes, 0, 4);

    assertThat(Samples.refusal(Arrays.copyOf(bytes, bytes.length - 1), "")).contains("cut short");
    assertThat(Samples.refusal(bomb.toByteArray(), ""))
        .contains("1,000,000,000 rows", "over the limit");
  }

  @Test
  void anyDamageGivesAGraphOrOneLineOfRefusal() throws Exception {
    String query = PAIRS.formatted("a % 9", "concat('r', b)", "DOUBLE") + " LIMIT 60";
    Random random = new Random(1);
    int refused = 0;
    for (String form : List.of("snappy", "zstd", "uncompressed, PARQUET_VERSION V2")) {
      byte[] sound = Files.readAllBytes(copy(query, "t.parquet", "COMPRESSION " + form));
      for (int trial = 0; trial < 150; trial++) {
        byte[] bytes = sound.clone();
        bytes[5 + random.nextInt(bytes.length - 5)] = (byte) random.nextInt();
        try {
          Samples.read(bytes, "");
        } catch (InputException e) {
          assertThat(e.getMessage()).matches("g(:[0-9]+)?: \\P{Cc}+");
          refused++;
        }
      }
    }
    assertThat(refused).isGreaterThan(50);
  }

  @Test
  void duckDbReadsTheLabelsThatAreWritten() throws Exception {
    Path file = directory.resolve("labels.parquet");
    int count = 150_000;
    try (OutputStream out = Files.newOutputStream(file)) {
      LabelWriter writer = new LabelWriter(out, LabelWriter.Format.of(file), true);
      for (int i = 0; i < count; i++) {
        writer.write("=Zoë " + i, "c" + i / 2, i / 8.0, i, i % 3 == 0);
      }
      writer.finish();
    }

    assertThat(footer(file).getRow_groups()).hasSizeGreaterThan(1);
    try (Statement statement = duckDb.createStatement();
        ResultSet right =
            statement.executeQuery(
                """
                SELECT count(DISTINCT degree) FROM '%s' WHERE vertex = concat('=Zoë ', degree)
                  AND cluster = concat('c', degree // 2) AND rank = degree / 8
                  AND interesting = (degree %% 3 = 0)
                """
                    .formatted(file))) {
      assertThat(right.next()).isTrue();
      assertThat(right.getInt(1)).isEqualTo(count);
    }
  }

  @Test
  void rulesAndLabelsMayBeParquetToo() throws Exception {
    Path rules = copy("SELECT 1 AS u, 2 AS v, 'same' AS type", "r.parquet", "FORMAT parquet");
    Path labels =
        copy(
            "SELECT 7 AS cluster_id, i AS unique_id FROM range(2) t(i)",
            "l.parquet",
            "FORMAT parquet");

    assertThat(RuleFile.read(rules, null).toMap().values()).containsExactly(Rule.same("1", "2"));
    assertThat(LabelFile.read(labels).toMap()).isEqualTo(Map.of("0", "7", "1", "7"));
  }

  private Path copy(String query, String name, String options) throws SQLException {
    Path file = directory.resolve(name);
    execute("COPY (%s) TO '%s' (%s)".formatted(query, file, options));
    return file;
  }

  private static void execute(String sql) throws SQLException {
    try (Statement statement = duckDb.createStatement()) {
      statement.execute(sql);
    }
  }

  private static void wipe(byte[] bytes, FileMetaData footer, int column) {
    ColumnMetaData chunk = footer.getRow_groups().get(0).getColumns().get(column).getMeta_data();
    int start =
        (int)
            (chunk.isSetDictionary_page_offset()
                ? chunk.getDictionary_page_offset()
                : chunk.getData_page_offset());
    Arrays.fill(bytes, start + 1, start + (int) chunk.getTotal_compressed_size(), (byte) -1);
  }

  private static FileMetaData footer(Path file) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    int length = footerLength(bytes);
    return Util.readFileMetaData(
        new ByteArrayInputStream(bytes, bytes.length - 8 - length, length));
  }

  private static int footerLength(byte[] file) {
    return ByteBuffer.wrap(file).order(ByteOrder.LITTLE_ENDIAN).getInt(file.length - 8);
  }
}
