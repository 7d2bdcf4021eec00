// What pages call things.

export const DESTRUCTIVE =
  /\b(delete|remove|destroy|erase|wipe|purge|deactivate|revoke|unsubscribe|empty trash|close account)\b/i;
export const SIGN_OUT = /\b(sign|log)[ _-]?(out|off)\b/i;
