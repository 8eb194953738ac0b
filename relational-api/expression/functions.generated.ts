export interface RecordedFunctions {}
