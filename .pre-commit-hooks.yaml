- id: schemalint
  name: schemalint
  description: Stop a commit that breaks a Protobuf, Avro or JSON Schema.
  entry: schemalint check --staged
  language: node
  # pre-commit never lists deleted files, so a file filter would miss a commit that only deletes a schema.
  always_run: true
  pass_filenames: false
