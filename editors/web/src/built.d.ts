// What scripts/build.mjs puts into the page. The long ones are gzipped, in base64.
declare const EXAMPLES: Record<string, string>;
declare const PACKED_SERVER: string;
declare const PACKED_LICENCES: string;
