// As much of the origin private file system as the wallet uses, in memory.
const notFound = () => new DOMException('No such entry', 'NotFoundError');

export class MemoryFile {
  bytes = new Uint8Array();

  async getFile() {
    return new Blob([this.bytes]);
  }

  async createWritable() {
    let written;
    return {
      write: async (bytes) => (written = bytes.slice()),
      close: async () => (this.bytes = written),
    };
  }
}

export class MemoryFolder {
  children = new Map();

  async getDirectoryHandle(name, options) {
    return this.#child(name, options, MemoryFolder);
  }

  async getFileHandle(name, options) {
    return this.#child(name, options, MemoryFile);
  }

  async removeEntry(name) {
    if (!this.children.delete(name)) throw notFound();
  }

  keys() {
    return [...this.children.keys()];
  }

  #child(name, { create } = {}, Kind) {
    if (create && !this.children.has(name)) this.children.set(name, new Kind());
    if (!this.children.has(name)) throw notFound();
    return this.children.get(name);
  }
}
