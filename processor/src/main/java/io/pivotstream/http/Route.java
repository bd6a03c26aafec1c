package io.pivotstream.http;

/** Every route. {@code schemas/json/openapi.json} describes them under the same paths. */
public enum Route {
  PAGE("GET /"),
  PAGE_FILE("GET /inspector/{file}"),
  LIVE("GET /health/live"),
  READY("GET /health/ready"),
  METRICS("GET /metrics"),
  SCHEMA("GET /schemas/{file}"),
  STATUS("GET /v1/status"),
  SEND_EDGES("POST /v1/edges"),
  START_RUN("POST /v1/runs"),
  RUNS("GET /v1/runs"),
  RUN("GET /v1/runs/{id}"),
  RUN_EVENTS("GET /v1/runs/{id}/events"),
  VERTICES("GET /v1/vertices"),
  VERTEX("GET /v1/vertices/{id}"),
  NEIGHBOURS("GET /v1/vertices/{id}/neighbours"),
  CLUSTERS("GET /v1/clusters"),
  CLUSTER("GET /v1/clusters/{id}"),
  SAMPLE("GET /v1/clusters/{id}/sample"),
  SIZES("GET /v1/sizes"),
  MAKE_RULES("POST /v1/rules"),
  RULES("GET /v1/rules"),
  WITHDRAW_RULE("DELETE /v1/rules/{id}"),
  REVIEW("GET /v1/review"),
  ADJACENCY("GET /internal/partitions/{n}/adjacency"),
  RECENT_CHANGES("GET /internal/changes"),
  COVERING_LABELS("POST /internal/labels");

  final String method;
  public final String path;

  Route(String line) {
    int space = line.indexOf(' ');
    method = line.substring(0, space);
    path = line.substring(space + 1);
  }

  /** Whether a path, as it was sent and as it is routed, gives nothing away about the graph. */
  public static boolean isPublic(String path) {
    return path.equals(PAGE.path)
        || path.equals(LIVE.path)
        || path.equals(READY.path)
        || path.startsWith("/inspector/");
  }
}
