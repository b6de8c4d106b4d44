export const STUDY_LIMIT_MIB = 16;
export const DATA_FILE_LIMIT_MIB = 256;
export const PLUGIN_LIMIT_MIB = 64;
