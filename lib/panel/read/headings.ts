/** The words with which vendors and spreadsheets head their columns. */

export const DATE_HEADING: RegExp = /date|datum|fecha|^(data|day|time|timestamp|period|quarter|month|week)$/i;

/** More words for a date, in files where none of the above is found. */
export const OTHER_DATE_HEADING: RegExp =
  /^(dato|dátum|päivä(määrä)?|tarih|tanggal|ngày|dia|día|jour|tag|giorno|dt|time[ _]period|дата|ημερομηνία|日付|日期|날짜|일자|تاريخ|التاريخ|תאריך)$/i;

export const ROW_NUMBER_HEADING: RegExp = /^(|#|index|idx|id|row|no\.?|nr\.?|n|obs|x|unnamed: 0)$/i;

/** Headings and file names that say what a series is, but not whose. */
export const GENERIC: RegExp =
  /^(values?|obs_value|close|adj(usted)?[ ._]?close|last|px_last|prices?|(mid )?spread|returns?|data)$/i;

/** In a long table, the heading of a column that says whose value a row holds, or which of its values. */
export const NAME_HEADING: RegExp =
  /^(tic(ker)?|symbol|name|firm|bank|company|security|instrument|entity|issuer|series|key|code|id|isin|cusip|sedol|ric|lei|permno|permco|gvkey)s?([ _]?(name|id|code))?$/i;
export const FIELD_HEADING: RegExp = /^(field|variable|item|data ?type|measure|attribute|indicator|metric)s?$/i;

/** The labels of header rows that name the series, and of those that do not. */
export const UNIT_ROW: RegExp =
  /^(currency|curr|ccy|crncy|units?|unit multiplier|frequency|währung|devise|moneda|valuta)\W*$/i;

/** Datastream's error in place of a series. */
export const ERROR_HEADING: RegExp = /^#error$/i;

/** The closing prices of a file whose headings are English, adjusted first. */
const CLOSES = [/^adj(usted)?[ ._]?close\W*$/i, /^(close|close\/last|px_last|last|price)\W*$/i];

/** The price among a firm's values, best first. */
const PRICES = [
  CLOSES[0],
  /^(adj(usted)?[ ._]?(price|prc)|tot_return_index\w*|total return index|ri|(cierre|clôture|cours|fechamento|chiusura) (ajust|aggiust)\S*|(adj\.?|bereinigter) schluss(kurs)?|調整後終値)[*]*$/i,
  CLOSES[1],
  /^((last|close|closing|mid)[ _]?(price|spread)|price[ _]close|px_mid|mid|prc|prccd|p|trdprc_1|spread|values?|obs_value)$/i,
  /^(schluss(kurs)?|zuletzt|letzter( kurs)?|kurs|preis|wert|clôture|cloture|dernier|cours|prix|valeur|cierre|último|ultimo|precio|valor|chiusura|prezzo|fechamento|preço|slot(koers)?|laatste|koers|stängning(skurs)?|senaste|zamknięcie|zamkniecie|ostatnio|kapanış|şimdi|цена|закрытие|終値|收盘价?|收盤價?|종가)[*]*$/i,
];

const OTHER_FIELDS =
  /^(px_\w+|cur_mkt_cap|open|high|low|vol(ume|\.)?|bid|ask|ret|returns?|mv|vo|market (cap\w*|value)|(bid|ask|open|high|low) (price|spread)|default probability|recovery rate|dividends?|stock splits)$/i;

function firstMatch(patterns: readonly RegExp[], headings: readonly string[]): string | undefined {
  return patterns.map((pattern) => headings.find((heading) => pattern.test(heading))).find(Boolean);
}

/** The closing price of a file that also has a high and a low. */
export function closeOfHistory(headings: readonly string[]): string | undefined {
  const isHistory = [/^(px_)?high$/i, /^(px_)?low$/i].every((pattern) => firstMatch([pattern], headings));
  return isHistory ? firstMatch(CLOSES, headings) : undefined;
}

export function priceAmong(fields: readonly string[]): string | undefined {
  return firstMatch(PRICES, fields);
}

/** Whether a heading names a kind of value, such as "PX_LAST", and not a firm. */
export function isField(heading: string): boolean {
  return GENERIC.test(heading) || OTHER_FIELDS.test(heading) || priceAmong([heading]) !== undefined;
}
