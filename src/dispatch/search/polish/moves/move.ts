/**
 * Changes a choice that replanning cannot, such as a unit's state, by editing the targets of the best schedule.
 * Returns false when there was nothing to change.
 */
export type Move = () => boolean;
