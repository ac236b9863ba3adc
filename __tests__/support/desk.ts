/** Repeats a check until it passes. */
export async function eventually(check) {
  for (const deadline = Date.now() + 15_000; ;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await new Promise((resolve) => setTimeout(resolve, 20));
    }
  }
}

/** Questions by name. An answer goes to the oldest open question of its name, waiting for one if need be. */
export function createDesk() {
  const asked = [];
  const open = [];
  const hear = (name) => eventually(() => expect(open.map((question) => question.name)).toContain(name));
  const take = async (name) => {
    await hear(name);
    return open.splice(
      open.findIndex((question) => question.name === name),
      1,
    )[0];
  };
  return {
    asked,
    hear,
    ask(name) {
      asked.push(name);
      return new Promise((resolve, reject) => open.push({ name, resolve, reject }));
    },
    answer: async (name, value?) => (await take(name)).resolve(value),
    refuse: async (name, error) => (await take(name)).reject(error),
  };
}
