/** Told how far long work has come. It is called often, so it has to be cheap. */
export type Progress = (task: string, done: number, total: number) => void;
