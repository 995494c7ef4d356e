import browser from 'webextension-polyfill';

// Runs before the popup's own script has loaded, so that a stopped worker starts meanwhile.
browser.runtime.sendMessage({ call: 'lockState' }).catch(() => {});
