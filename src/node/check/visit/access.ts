export interface NameAndValue {
  name: string;
  value: string;
}

export interface Login {
  username: string;
  password: string;
}

/** What a site that is not public asks of its readers. None of it goes to another host. */
export interface Access {
  cookies?: NameAndValue[];
  headers?: NameAndValue[];
  login?: Login;
}

/** Whether `url` is on the same server as the page that the user named, or is that server's move to https. */
export function isOwnServer(url: string, pageUrl: string): boolean {
  const [asked, page] = [new URL(url), new URL(pageUrl)];
  return asked.host === page.host && (asked.protocol === page.protocol || asked.protocol === 'https:');
}

/** The browser's headers with the user's, which replace any of the same name. */
export function withHeaders(browsers: Record<string, string>, users: NameAndValue[]): NameAndValue[] {
  const replaced = new Set(users.map(({ name }) => name.toLowerCase()));
  const kept = Object.entries(browsers).filter(([name]) => !replaced.has(name.toLowerCase()));
  return [...kept.map(([name, value]) => ({ name, value })), ...users];
}
