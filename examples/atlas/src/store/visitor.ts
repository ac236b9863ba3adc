import { invalidate, resetLoaders, updateData } from 'redux-ahead';
import type { AppThunk } from '.';
import { favourites, session } from '../loaders';

export const signIn =
  (name: string): AppThunk<Promise<void>> =>
  async (dispatch, _, api) => {
    await api.signIn(name);
    dispatch(invalidate({ tags: ['visitor'] }));
  };

/** Forgets everything that was loaded, so that Back cannot show it to the next visitor. */
export const signOut = (): AppThunk<Promise<void>> => async (dispatch, _, api) => {
  await api.signOut();
  dispatch(resetLoaders());
};

/** Shows the change at once, and takes it back if the API refuses. */
export const setFavourite =
  (code: string, isFavourite: boolean): AppThunk<Promise<void>> =>
  async (dispatch, _, api) => {
    const { undo } = dispatch(
      updateData(session, undefined, (visitor) => {
        if (!visitor) return;
        visitor.favourites = visitor.favourites.filter((other) => other !== code);
        if (isFavourite) visitor.favourites.push(code);
      }),
    );
    try {
      await api.setFavourite(code, isFavourite);
    } catch (error) {
      undo();
      throw error;
    }
    dispatch(invalidate(favourites));
  };
