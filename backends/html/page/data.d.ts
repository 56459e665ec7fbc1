// Written from ../data.py, which explains it, by: python -m tests.page.declarations

export interface TrackData {
  number: number;
  name: string;
  instrument: string;
}

export interface FileData {
  name: string;
  text: string;
  firstLine: number;
}

export interface SongData {
  title: string;
  name: string;
  duration: number;
  marked: number[];
  bars: number[];
  tracks: TrackData[];
  drums: [number, string][];
  markers: [number, string][];
  lyrics: [number, string][];
  files: FileData[];
  credit: string[] | null;
  columns: string;
  midi: string;
}

export interface NoteColumns {
  delay: number[];
  length: number[];
  pitch: number[];
  velocity: number[];
  program: number[];
  strip: number[];
  site?: number[];
  preset?: number[];
}

export interface SiteColumns {
  step: number[];
  length: number[];
  parent: number[];
}

export interface StripData {
  track: number;
  channel: number;
  gain: [number, number][];
  pan: [number, number][];
  cents: [number, number][];
  vibrato: [number, number][];
  reverb: [number, number][];
  chorus: [number, number][];
  cuts: number[];
}

export interface RegionData {
  keys: [number, number];
  velocities: [number, number];
  sample: string;
  isCompressed: boolean;
  rate: number;
  loop: [number, number];
  pitch: number;
  correction: number;
  generators: Record<string, number>;
  modulators: [number, number, string, number][];
}

export interface FontData {
  name: string;
  copyright: string;
  authors: string;
  defaults: Record<string, number>;
  presets: RegionData[][];
}

export interface Columns {
  notes: NoteColumns;
  sites: SiteColumns;
  strips: StripData[];
  font: FontData | null;
  beats: number[];
  settings: [number, number, number, number][];
  tempos: [number, number][];
}

export interface SpanData {
  start: number;
  end: number;
}

export interface ChangeSideData {
  time: number;
  span: SpanData | null;
}

export interface ChangeData {
  text: string;
  sides: (ChangeSideData | null)[];
}

export interface PairData {
  versions: SongData[];
  anchors: [number, number][];
  changes: ChangeData[];
  unlisted: number;
}

export interface NamedPairData {
  versions: SongData[];
  anchors: [number, number][];
  changes: ChangeData[];
  unlisted: number;
  names: string[];
}

export interface ReviewIndex {
  failures: [string, string][];
  songs: [string, string][];
  remarks: [string, string][];
  unchanged: number;
}

export interface PlaceData {
  file: string;
  line: number;
  column: number;
  length: number;
}

export interface ProblemData {
  severity: "error" | "warning";
  text: string;
  place: PlaceData | null;
}

export interface ListedSong {
  name: string;
  title: string;
  place: string;
  line?: number;
}

export interface BuildNews {
  build: number;
  picked: string | null;
  problems: ProblemData[];
  files: FileData[];
  paths: string[];
  songs?: ListedSong[];
}

export interface News {
  build: number;
  picked: string | null;
  problems: ProblemData[];
  files: FileData[];
  paths: string[];
  songs?: ListedSong[];
  version: string;
  errors: string;
}
