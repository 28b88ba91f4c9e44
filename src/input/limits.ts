// How much of a user's file is read. etcd takes objects of 1.5 MiB, so a document beyond these could not be applied.
export const MIB = 2 ** 20;

/** As the API server's limit for a request. */
export const MAX_DOCUMENT_MIB = 3;
/** Keys count too. etcd has room for 393,216 texts of one letter. */
export const MAX_DOCUMENT_VALUES = 400_000;
/** Each costs the parser thrice what a text does. etcd has room for 121,000 like {"name":"a"}. */
export const MAX_DOCUMENT_COLLECTIONS = 150_000;
/** Far more than a pod has, and few enough that no walk over a spec overflows the stack. */
export const MAX_NESTING = 64;

/** Room for a whole repository's worth in one file. */
export const MAX_FILE_MIB = 16;
export const MAX_FILE_DOCUMENTS = 100_000;
export const MAX_FILE_VALUES = 1_500_000;
export const MAX_FILE_ALIASED_MIB = 64;

export const MAX_FILE_PROPERTIES = 100_000;
/** A thousand clusters, each with its certificates. */
export const MAX_KUBECONFIG_MIB = 8;

/** Without Intl, which takes longer to load than a small file does to read. */
export function withCommas(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function isOversized(text: string): boolean {
  return Buffer.byteLength(text) > MAX_DOCUMENT_MIB * MIB;
}

const ONE_DOCUMENT = "the limit for one document";
const ONE_FILE = "the limit for one file; split it";

export const BEYOND = {
  size: `is larger than ${MAX_DOCUMENT_MIB} MiB, ${ONE_DOCUMENT}`,
  values: `has more than ${withCommas(MAX_DOCUMENT_VALUES)} keys and values, ${ONE_DOCUMENT}`,
  collections: `has more than ${withCommas(MAX_DOCUMENT_COLLECTIONS)} maps and lists, ${ONE_DOCUMENT}`,
  nesting: `is nested more than ${MAX_NESTING} levels deep`,
  aliasedSize: `has aliases that stand for more than ${MAX_DOCUMENT_MIB} MiB, ${ONE_DOCUMENT}`,
  aliasedValues: `has aliases that bring it to more than ${withCommas(MAX_DOCUMENT_VALUES)} keys and values, ${ONE_DOCUMENT}`,
  fileDocuments: `has more than ${withCommas(MAX_FILE_DOCUMENTS)} documents, ${ONE_FILE}`,
  fileValues: `has more than ${withCommas(MAX_FILE_VALUES)} keys and values up to here, ${ONE_FILE}`,
  fileAliases: `has aliases that stand for more than ${MAX_FILE_ALIASED_MIB} MiB up to here, ${ONE_FILE}`,
  propertiesSize: `is larger than ${MAX_DOCUMENT_MIB} MiB, the limit for a properties file`,
  properties: `has more than ${withCommas(MAX_FILE_PROPERTIES)} properties, the limit for one file`,
};
