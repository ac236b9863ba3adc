import React from 'react';
import {
  defineEntity,
  defineInfiniteLoader,
  defineLoader,
  defineMutation,
  invalidate,
  removeEntity,
  updateEntity,
  useInfiniteLoader,
  useWrites,
} from 'redux-ahead';
import type { Entity, LoadError } from 'redux-ahead';
import { exactly } from './register';

interface Article {
  slug: string;
  likes: number;
}

const article = defineEntity({
  key: 'article',
  is: (value): value is Article => 'slug' in value && 'likes' in value,
  id: ({ slug }) => slug,
});
exactly<Entity<Article, string>>()(article);

updateEntity(article, 'a', (draft) => void exactly<number>()(draft.likes));
// @ts-expect-error -- its ids are strings
updateEntity(article, 1, () => {});
// @ts-expect-error -- the same
removeEntity(article, 1);
// @ts-expect-error -- the same
invalidate({ entity: article, id: 1 });
// @ts-expect-error -- a record's invalidation is a thunk
void invalidate({ entity: article, id: 'a' }).payload;
// @ts-expect-error -- an object is no id
defineEntity({ key: 'a', is: (value): value is Article => 'slug' in value, id: (record) => record });

defineMutation({
  key: 'like',
  promise: (slug: string) => slug,
  optimistic(slug, editors) {
    editors.updateEntity(article, slug, (draft) => void draft.likes++);
    // @ts-expect-error -- it has no such field
    editors.updateEntity(article, slug, (draft) => void draft.title);
    editors.removeEntity(article, slug);
  },
  invalidates: (slug) => [{ entity: article, id: slug }, { entity: article }, 'feed'],
});
// @ts-expect-error -- its ids are strings
defineMutation({ key: 'like', promise: (id: number) => id, invalidates: (id) => ({ entity: article, id }) });

defineLoader({
  key: 'session',
  optional: true,
  promise: async ({ signal }) => (signal.aborted ? null : { id: 1 }),
  identity(user) {
    exactly<{ id: number } | null>()(user);
    return user?.id;
  },
});
// @ts-expect-error -- an object is no identity
defineLoader({ key: 'session', promise: () => ({ id: 1 }), identity: (user) => user });

const chat = defineInfiniteLoader({
  key: 'chat',
  args: ({ query }) => ({ at: Number(query.get('at')) }),
  first: ({ at }) => at,
  promise: ({ cursor }) => ({ rows: [cursor.toFixed()] }),
  next: (_, cursor) => cursor + 1,
  previous: (page, cursor) => (page.rows.length ? cursor - 1 : null),
  maxPages: 3,
});

export function Chat() {
  const { pages, listRef, loadPrevious } = useInfiniteLoader(chat);
  exactly<{ rows: string[] }[]>()(pages);
  const [failure] = useWrites().failed;
  if (failure) exactly<LoadError>()(failure.error);
  return <ul ref={listRef} onClick={loadPrevious} />;
}
