// An independent client of the registry: node client.js REGISTRY_URL write|read FILE
//
// write: FILE has a JSON array of edge changes. Prints each in six forms, one line of JSON for each
//        form, with the records in Base64. The second version of each schema is laid out otherwise.
// read:  FILE has a JSON array of Avro records in Base64. Prints them decoded.
const { readFileSync } = require("fs");
const { SchemaRegistry, SchemaType } = require("@kafkajs/confluent-schema-registry");

const [host, mode, file] = process.argv.slice(2);
const registry = new SchemaRegistry({ host });
const items = JSON.parse(readFileSync(file));

const avro = (name, fields) =>
  JSON.stringify({ type: "record", name, namespace: "shop", fields });
const json = (required) =>
  JSON.stringify({ $schema: "http://json-schema.org/draft-07/schema#", type: "object", required });
const field = (name, type, more) => ({ name, type, ...more });
const flat = ({ op, u, v }) => ({ op, left: u, right: v });
const reference = (name, subject) => [{ name, subject, version: 1 }];

async function write() {
  await register(SchemaType.AVRO, "origin-avro", avro("Origin", [field("system", "string")]));
  await register(SchemaType.PROTOBUF, "origin-proto",
    'syntax = "proto3"; package shop; message Origin { string system = 1; }');
  const withOrigin = (change) => ({ ...flat(change), origin: { system: "crm" } });
  const forms = [
    [SchemaType.AVRO, flat,
      avro("Match", [field("op", "string"), field("left", "string"), field("right", "string")])],
    [SchemaType.PROTOBUF, flat,
      'syntax = "proto3"; package shop; message Match { string op = 1; string left = 2; string right = 3; }'],
    [SchemaType.JSON, flat, json(["left", "right"])],
    [SchemaType.AVRO, (change) => ({ ...withOrigin(change), first: change.u }),
      avro("Match", [field("origin", "shop.Origin"), field("right", "string"),
        field("first", "string", { aliases: ["left"] }), field("op", ["null", "string"])]),
      reference("shop.Origin", "origin-avro")],
    [SchemaType.PROTOBUF, withOrigin,
      `syntax = "proto3"; package shop; import "origin.proto";
       message Match { Origin origin = 1; string right = 5; string left = 6; string op = 7; }`,
      reference("origin.proto", "origin-proto")],
    [SchemaType.JSON, withOrigin, json(["origin"])],
  ];
  for (const [type, shape, schema, references] of forms) {
    const id = await register(type, `matches-${type}`, schema, references);
    const records = [];
    for (const change of items) {
      records.push((await registry.encode(id, shape(change))).toString("base64"));
    }
    console.log(JSON.stringify(records));
  }
}

async function register(type, subject, schema, references) {
  const options = { subject, compatibility: "NONE", updateConfig: false };
  return (await registry.register({ type, schema, references }, options)).id;
}

async function read() {
  for (const record of items) {
    console.log(JSON.stringify(await registry.decode(Buffer.from(record, "base64"))));
  }
}

(mode === "write" ? write() : read()).catch((failure) => {
  console.error(failure);
  process.exit(1);
});
