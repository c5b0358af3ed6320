/** Why a page could not be checked, in one line for the user. */
export class CannotTell extends Error {}
