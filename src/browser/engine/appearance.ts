/** What a look at a tag and its content finds. */
export interface Appearance {
  shows?: boolean;
  /** The ad has shown beyond doubt, so it counts as showing from now on, even if it pauses or closes itself. */
  hasShown?: boolean;
  /** The tag has said that it has no ad. */
  saidNoAd?: boolean;
  /** Something is known to be under way, so a tag that draws nothing by its deadline has timed out. */
  mayStillDraw?: boolean;
  /** Nothing is known to be under way, but the tag has left a place in which an ad may yet appear. */
  hasPlaceToDraw?: boolean;
  /** An image has failed since the last look. */
  hasImageFailed?: boolean;
  /** The page hides the slot, so there is no telling yet what it shows. */
  isHidden?: boolean;
}
