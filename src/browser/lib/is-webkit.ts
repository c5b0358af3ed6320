/** Only WebKit still has this class. It is asked where a difference cannot be tested for. */
export const isWebKit = () => 'WebKitPoint' in window;
