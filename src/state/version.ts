/** Our own version. A test keeps it equal to the package's. */
export const VERSION = "1.1.0";

/** The release of bash whose language the shell speaks. Start-up files and tools branch on it. */
export const BASH_RELEASE = "5.2.15";
export const CURRENT_COMPATIBILITY = 52;
