FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
RUN mvn --batch-mode --no-transfer-progress -Dquick -Dmaven.test.skip=true \
    --projects cli --also-make package

# Ubuntu, since RocksDB's native library wants glibc.
FROM eclipse-temurin:17-jre-noble
RUN apt-get update \
    && apt-get install --yes --no-install-recommends curl \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --user-group --no-create-home pivotstream \
    && install --directory --owner pivotstream --group pivotstream /var/lib/pivotstream
COPY --from=build /src/cli/target/lib /opt/pivotstream/lib
COPY --from=build /src/cli/target/pivotstream-cli-*.jar /opt/pivotstream/lib/
COPY --from=build /src/pivotstream /opt/pivotstream/bin/

ENV PATH=/opt/pivotstream/bin:$PATH \
    PIVOTSTREAM_DATA_DIR=/var/lib/pivotstream \
    PIVOTSTREAM_HTTP=0.0.0.0:8080
USER 10001:10001
WORKDIR /var/lib/pivotstream
VOLUME /var/lib/pivotstream
EXPOSE 8080
ENTRYPOINT ["pivotstream"]
CMD ["serve"]
