// How a stage tells its front door what it is doing. Stages never print.

export type Progress = (message: string) => void;

export const silent: Progress = () => {};
