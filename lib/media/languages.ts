/** Returns the base language of a tag, so that `de`, `deu`, `ger` and `de-AT` all compare equal. */
function baseOf(language: string): string {
  try {
    return new Intl.Locale(language).language;
  } catch {
    return language.toLowerCase();
  }
}

/** Returns the index of the first track in a language, or -1. */
export const findLanguage = (tracks: readonly { readonly language?: string }[], wanted: string): number =>
  tracks.findIndex(({ language }) => language !== undefined && baseOf(language) === baseOf(wanted));
