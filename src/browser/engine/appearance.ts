/** What a look at a tag and its content finds. */
export interface Appearance {
  shows?: boolean;
  /** The tag has said that it has no ad. */
  saidNoAd?: boolean;
  /** It is still expected to draw. */
  mayStillDraw?: boolean;
  /** The page hides the slot, so there is no telling yet what it shows. */
  isHidden?: boolean;
}
