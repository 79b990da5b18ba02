// Espruino's errors have a `type` where JavaScript's have a `name`.
Error.prototype.name = 'Error';
TypeError.prototype.name = 'TypeError';
SyntaxError.prototype.name = 'SyntaxError';
ReferenceError.prototype.name = 'ReferenceError';
