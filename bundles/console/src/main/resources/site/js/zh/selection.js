/** Picking entries, and changing many users at once. */
export const selection = {
  "Another tab has logged in as {name}": "另一个标签页已登录为 {name}",
  "This tab saves nothing until you log in as {name} again, which you can do in another tab.":
    "在您重新登录为 {name} 之前，本标签页不会保存任何内容。您可以在另一个标签页中登录。",
  "Continue as {name}": "以 {name} 的身份继续",
  "Search groups": "搜索用户组",
};
