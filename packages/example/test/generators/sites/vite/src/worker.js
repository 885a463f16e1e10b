onmessage = (e) => postMessage(e.data * 7);
