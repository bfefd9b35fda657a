export const signalJobs = {};
