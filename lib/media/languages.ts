/** `de`, `deu`, `ger` and `de-AT` are all one language. */
function baseOf(language: string): string {
  try {
    return new Intl.Locale(language).language;
  } catch {
    return language.toLowerCase();
  }
}

/** The index of the first track in a language, or -1. */
export const findLanguage = (tracks: readonly { readonly language?: string }[], wanted: string): number =>
  tracks.findIndex(({ language }) => language !== undefined && baseOf(language) === baseOf(wanted));
