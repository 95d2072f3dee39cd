/** The two-letter code of each widely used language, followed by its three-letter code. */
const PAIRS =
  'afafr amamh arara azaze bebel bgbul bnben bsbos cacat csces cycym dadan dedeu elell eneng eoepo esspa etest eueus ' +
  'fafas fifin fofao frfra gagle gdgla glglg guguj hahau heheb hihin hrhrv huhun hyhye idind isisl itita jajpn kakat ' +
  'kkkaz kmkhm knkan kokor lalat lolao ltlit lvlav mkmkd mlmal mnmon mrmar msmsa mtmlt mymya nbnob nenep nlnld nnnno ' +
  'nonor papan plpol ptpor roron rurus sisin skslk slslv sqsqi srsrp svswe swswa tatam tetel ththa tltgl trtur ukukr ' +
  'ururd uzuzb vivie yoyor zhzho zuzul';

/** QuickTime's legacy Macintosh language codes are indices into this list. */
const MACINTOSH =
  'eng fra deu ita nld swe spa dan por nor heb jpn ara fin ell isl mlt tur hrv zho urd hin tha kor lit pol hun est lav smi fao fas rus zho';

/** Returns the ISO 639-2 code for such a code, or for a tag such as `en-GB`. */
export function languageOf(tag: string | undefined): string | undefined {
  const code = /^[a-z]{2,3}(?![a-z])/.exec(tag?.toLowerCase() ?? '')?.[0];
  if (code?.length !== 2) return code === 'und' ? undefined : code;
  return PAIRS.split(' ')
    .find((pair) => pair.startsWith(code))
    ?.slice(2);
}

/** Decodes MP4's 16-bit language field, which holds three letters of five bits each. */
export function unpackLanguage(code: number): string | undefined {
  if (code < 0x400) return MACINTOSH.split(' ')[code];
  return languageOf(String.fromCharCode(...[10, 5, 0].map((shift) => 0x60 + ((code >> shift) & 31))));
}
