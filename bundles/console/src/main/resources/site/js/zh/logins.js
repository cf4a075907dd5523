/** A user's logins, temporary passwords, and names in the audit log. */
export const logins = {
  Logins: "登录情况",
  "Last login": "上次登录",
  "None recorded": "没有记录",
  "Open logins": "有效的登录",
  "There are no open logins.": "当前没有有效的登录。",
  "Ticket from a portal": "门户票据",
  "Another system": "外部系统",
  "This login": "当前登录",
  "End login": "结束登录",
  "End this login?": "结束这次登录？",
  "It ends on every node, and in the applications behind the gateway.":
    "该登录将在所有节点以及网关后的应用中结束。",
  "End all logins": "结束全部登录",
  "End all logins of {name}?": "结束 {name} 的全部登录？",
  "They end on every node, and in the applications behind the gateway. The user can log in again, and service tokens stay.":
    "这些登录将在所有节点以及网关后的应用中结束。用户仍可重新登录，服务令牌不受影响。",
  "Logged out": "已退出登录",
  "Set a temporary password": "设置临时密码",
  "Temporary password": "临时密码",
  "Leave empty for a random one.": "留空则随机生成。",
  "The user's logins end. They cannot log in, in any way, until they have replaced this password with their own.":
    "该用户的登录将全部结束。在把此密码改为自己的密码之前，该用户无法以任何方式登录。",
  "This user is managed by {source}": "该用户由 {source} 管理",
  "If that system checks their password, set it there instead.":
    "如果其密码由该系统验证，请改在该系统中设置。",
  "Copy the password now: it is never shown again": "请立即复制密码：之后不会再显示",
  "The password is temporary": "当前密码是临时密码",
  "The user must replace it at their next login.": "该用户须在下次登录时更改密码。",
  "The temporary password must be replaced first": "须先更改临时密码",
  "Log in below with the password that an administrator gave you.":
    "请在下方使用管理员提供的密码登录。",
  "Choose your own password": "请设置您自己的密码",
  "The password of {name} is temporary. Replace it to continue.":
    "{name} 的密码是临时密码，更改后方可继续。",
  "At least {count} characters.": "至少 {count} 个字符。",
  "The password must have at least {count} characters.": "密码至少需要 {count} 个字符。",
  "The new password must differ from the temporary one.": "新密码不能与临时密码相同。",
  "Save and log in": "保存并登录",
  "Anywhere in the event": "事件中任意位置",
  "Name or ID": "名称或 ID",
  "Export as CSV": "导出为 CSV",
  "Show IDs": "显示 ID",
  "Service token {name}": "服务令牌 {name}",
};
