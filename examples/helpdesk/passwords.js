const { scryptSync } = require('node:crypto');

exports.hashOf = (password, email) => scryptSync(password, email, 32).toString('hex');
