# One Kafka broker and two pivotstream instances. See docs/docker.md.

x-instance: &instance
  build: .
  command: ["serve"]
  depends_on:
    kafka:
      condition: service_healthy
  healthcheck:
    test: ["CMD", "curl", "--fail", "--silent", "http://127.0.0.1:8080/health/ready"]
    interval: 5s
    timeout: 3s
    retries: 6
    start_period: 60s
  restart: unless-stopped
  stop_grace_period: 60s

x-settings: &settings
  JAVA_OPTS: -Xmx1g
  PIVOTSTREAM_BOOTSTRAP_SERVERS: kafka:19092
  PIVOTSTREAM_DATA_DIR: /var/lib/pivotstream
  PIVOTSTREAM_HTTP: 0.0.0.0:8080
  PIVOTSTREAM_PARTITIONS: "4"
  PIVOTSTREAM_STANDBY_REPLICAS: "1"
  # An instance refuses to start without it.
  PIVOTSTREAM_TOKEN: ${PIVOTSTREAM_TOKEN}

services:
  kafka:
    image: apache/kafka:4.4.0
    # The image drops its own configuration once any KAFKA_ variable is set, so this is all of it.
    environment:
      KAFKA_NODE_ID: "1"
      KAFKA_PROCESS_ROLES: broker,controller
      KAFKA_LISTENERS: HOST://:9092,DOCKER://:19092,CONTROLLER://:19093
      KAFKA_ADVERTISED_LISTENERS: HOST://127.0.0.1:9092,DOCKER://kafka:19092
      KAFKA_LISTENER_SECURITY_PROTOCOL_MAP: HOST:PLAINTEXT,DOCKER:PLAINTEXT,CONTROLLER:PLAINTEXT
      KAFKA_INTER_BROKER_LISTENER_NAME: DOCKER
      KAFKA_CONTROLLER_LISTENER_NAMES: CONTROLLER
      KAFKA_CONTROLLER_QUORUM_VOTERS: 1@kafka:19093
      KAFKA_LOG_DIRS: /var/lib/kafka/data
      KAFKA_AUTO_CREATE_TOPICS_ENABLE: "false"
      KAFKA_GROUP_INITIAL_REBALANCE_DELAY_MS: "0"
      KAFKA_OFFSETS_RETENTION_MINUTES: "5256000"
      KAFKA_OFFSETS_TOPIC_NUM_PARTITIONS: "4"
      KAFKA_OFFSETS_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_NUM_PARTITIONS: "4"
      KAFKA_TRANSACTION_STATE_LOG_REPLICATION_FACTOR: "1"
      KAFKA_TRANSACTION_STATE_LOG_MIN_ISR: "1"
      KAFKA_SHARE_COORDINATOR_STATE_TOPIC_REPLICATION_FACTOR: "1"
      KAFKA_SHARE_COORDINATOR_STATE_TOPIC_MIN_ISR: "1"
    healthcheck:
      test: ["CMD", "/opt/kafka/bin/kafka-topics.sh", "--bootstrap-server", "kafka:19092", "--list"]
      interval: 10s
      timeout: 20s
      retries: 6
      start_period: 30s
    ports: ["127.0.0.1:9092:9092"]
    restart: unless-stopped
    stop_grace_period: 60s
    volumes: ["kafka:/var/lib/kafka/data"]

  pivotstream-1:
    <<: *instance
    environment:
      <<: *settings
      PIVOTSTREAM_ADVERTISE: pivotstream-1:8080
    ports: ["127.0.0.1:8080:8080"]
    volumes: ["pivotstream-1:/var/lib/pivotstream"]

  pivotstream-2:
    <<: *instance
    environment:
      <<: *settings
      PIVOTSTREAM_ADVERTISE: pivotstream-2:8080
    ports: ["127.0.0.1:8081:8080"]
    volumes: ["pivotstream-2:/var/lib/pivotstream"]

volumes:
  kafka:
  pivotstream-1:
  pivotstream-2:
