export const isWebKit = () => 'WebKitPoint' in window;
