/** Valid schemas that between them use all of the language, in its odder spellings too. */
export const WHOLE_LANGUAGE: Record<string, string> = {
  "options.proto": `
    package opts;
    import "google/protobuf/descriptor.proto";
    import "google/protobuf/any.proto";
    message Rule {
      optional string get = 1; repeated Rule more = 2; repeated int32 codes = 3; optional double ratio = 4;
      optional Level level = 5; optional google.protobuf.Any any = 6; optional bytes raw = 7; extensions 100 to 199;
    }
    enum Level { LOW = 1; HIGH = 2; }
    extend Rule { optional bool flag = 100; }
    extend google.protobuf.MethodOptions { optional Rule rule = 5000; }
    extend google.protobuf.FieldOptions { repeated Level level = 5000; optional sint64 floor = 5001; }`,
  "proto2.proto": String.raw`/* before */ syntax /* between */ = 'pro' "to2" ;;
    import public "options.proto"; import weak "google/protobuf/empty.proto";
    option java_package = "a" 'b'; option optimize_for = CODE_SIZE;
    message Defaults {
      optional int32 hex = 0x1 [default = -0x7F]; optional int64 octal = 02 [default = -9223372036854775808];
      optional uint64 big = 3 [default = 0xFFFFFFFFFFFFFFFF]; optional uint32 eight = 4 [default = 010];
      optional float tenth = 5 [default = .1]; optional double dot = 6 [default = 1.]; optional double exp = 7 [default = -1E+10];
      optional float inf = 8 [default = -inf]; optional double nan = 9 [default = nan]; optional double whole = 10 [default = 0x10];
      optional string text = 11 [default = "\a\b\f\n\r\t\v\\\?\'\" \101\x41\u00e9\ud83d\ude00\U0001F600 é // /*" '"'];
      optional bytes raw = 12 [default = "\0\377\xfe'\"é"]; optional bool yes = 13 [default = true];
      optional opts.Level level = 14 [default = HIGH, json_name = "LEVEL", (opts.level) = LOW, (.opts.level) = HIGH];
      optional string split = 15 [default = "\303" "\251", (opts.floor) = -5]; optional sint32 zero = 16 [default = -0];
      required string __odd__name_1x_ = 536870911;
    }
    message Shapes {
      repeated int32 loose = 1; repeated opts.Level tight = 2 [packed = true];
      repeated group Item = 3 [deprecated = true] { required int32 id = 1; optional group Deep = 2 {} }
      oneof pick { string a = 4; group Choice = 5 { optional int32 x = 1; } }
      map<string, Shapes> by_name = 6; map < sint64 , . odd . v1 . Shapes . Kind > _kinds_2 = 7;
      enum Kind { option allow_alias = true; ZERO = 0; NIL = 0 [deprecated = true]; LEAST = -0x80000000; reserved -5 to -2, 9, 20 to max; reserved "OLD"; ; }
      reserved 8, 10 to 12; reserved "x", 'y' "z";
      extensions 100, 200 to max [verification = UNVERIFIED];
      extend Shapes { repeated group More = 100 {} }
    }
    extend Shapes { optional string note = 200; repeated bool bits = 201 [packed = true]; }
    message Bag { extensions 4 to max; option message_set_wire_format = true; }
    extend Bag { optional Shapes huge = 2147483646; }
    message Gone { reserved 1 to max; }
    service Api {
      option deprecated = true; ;
      rpc A(stream Shapes) returns (stream .google.protobuf.Empty);
      rpc B(Shapes) returns (Shapes) {
        option (opts.rule) = { get: "/a" "/b", more { get: 'c' }; more: [{ ratio: -inf }, < level: LOW >] codes: [] codes: [1, -2]
          [opts.flag]: true any { [type.googleapis.com/opts.Rule] { ratio: 1e3 } } raw: "\xff" };;
      };
      rpc C(Shapes) returns (Shapes) { option (opts.rule).get = "/c"; option (opts.rule).(opts.flag) = false; }
    }
    package odd . v1;`,
  "keywords.proto": `syntax = "proto3"; package message.enum.to;
    message message { string message = 1; string option = 2; int32 reserved = 3; optional string optional = 4; repeated bool repeated = 5; }
    message map { map map = 1; map<int32, map> max = 2; export export = 3; local local = 4; syntax to = 5; .message.enum.to.message group = 6; }
    message export {} message local {} message syntax {} message returns {}
    enum enum { rpc = 0; import = 1; package = 2; oneof = 3; stream = 4; inf = 5; }
    service service { rpc rpc(returns) returns (stream returns); }`,
  "proto3.proto": `syntax = "proto3"; package three; import "google/protobuf/struct.proto";
    message M {
      int32 plain = 1; optional int32 marked = 2; M child = 3; E e = 4; repeated E es = 5; repeated int32 loose = 6 [packed = false];
      repeated M children = 7; repeated string names = 8; oneof o { int32 x = 9; } map<string, google.protobuf.Value> values = 10;
    }
    enum E { E_NONE = 0; }`,
  "scopes.proto": `syntax = "proto3"; package a.b; import "proto2.proto";
    message T { message U {} } message b { message V {} }
    message Outer {
      message T { message W {} } string U = 9;
      message Inner { T near = 1; .a.b.T far = 2; T.W w = 3; a.b.T.U u = 4; b.V v = 5; opts.Rule through_public = 6; U hidden = 7; }
    }
    message U {}`,
  "2023.proto": `edition = "2023"; package e23; import "google/protobuf/cpp_features.proto";
    message M {
      int32 inherited = 1; int32 back = 2 [features.field_presence = EXPLICIT, default = 3];
      int32 must = 3 [features = { field_presence: LEGACY_REQUIRED }];
      M framed = 4; M prefixed = 5 [features.message_encoding = LENGTH_PREFIXED]; map<string, M> never_framed = 6;
      string unchecked = 7 [features.(pb.cpp).string_type = VIEW]; map<int32, string> checked = 8 [features.utf8_validation = VERIFY];
      repeated Open packed = 9; repeated Open loose = 10 [features.repeated_field_encoding = EXPANDED];
      enum Closed { ONE = 1; reserved TWO, THREE; } reserved old, older; extensions 100 to 110;
    }
    enum Open { option features.enum_type = OPEN; NONE = 0; }
    extend M { int32 extra = 100; }
    option features = { enum_type: CLOSED utf8_validation: NONE }; option features.field_presence = IMPLICIT;
    option features.message_encoding = DELIMITED;`,
  "2024.proto": `edition = "2024"; package e24; import option "options.proto";
    local message Hidden { export enum Shown { SHOWN_NONE = 0; } int32 a = 1 [(opts.floor) = 1]; }
    export message Open { Hidden hidden = 1; }`,
  "2026.proto": `edition = "2026"; package e26; import "2024.proto"; import option "google/protobuf/json_options.proto";
    message M { e24.Hidden.Shown shown = 1; }
    export enum Size { SIZE_NONE = 0; SIZE_XL = 1 [(pb.enumvalue.json).string = "xl"]; }`,
};
